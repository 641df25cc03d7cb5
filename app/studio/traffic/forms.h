#pragma once

#include <QWidget>
#include <vector>

#include "importers/traces/trace_file.h"
#include "solver/traffic/charts.h"
#include "solver/traffic/fit.h"

class QComboBox;
class QFormLayout;
class QLineEdit;

// The forms of the Traffic page. Reading one throws UsageError, which names the field.

namespace sojourn {

/// The positive numbers in a field, separated by commas or spaces.
std::vector<double> numbers_in(const QLineEdit& field);
/// The field's one whole number, or that of its placeholder.
std::size_t count_in(const QLineEdit& field, double least, double most);
/// Adds a field whose accessible name is its label.
QLineEdit* add_text_row(QFormLayout& form, const QString& label, const QString& placeholder);

/// Overrules how a trace is read.
class ReadingForm : public QWidget {
  Q_OBJECT

 public:
  ReadingForm();
  [[nodiscard]] TraceOptions options() const;
  /// Offers the file's own columns and members.
  void follow(const LoadedTrace& loaded);

 Q_SIGNALS:
  void changed();

 private:
  QFormLayout* form_;
  QComboBox* member_;
  QComboBox* times_;
  QComboBox* unit_;
  QComboBox* time_column_;
  QComboBox* length_column_;
  QComboBox* decimal_;
};

class DescriptionForm : public QWidget {
  Q_OBJECT

 public:
  DescriptionForm();
  [[nodiscard]] traffic::DescriptionOptions options() const;

 Q_SIGNALS:
  void changed();

 private:
  QLineEdit* windows_;
  QLineEdit* loads_;
  QLineEdit* overflow_;
};

class FitForm : public QWidget {
  Q_OBJECT

 public:
  FitForm();
  /// One for each order.
  [[nodiscard]] std::vector<traffic::FitRequest> requests() const;
  /// Proposes a BMAP only for a trace with lengths.
  void follow(const Trace& trace);

 Q_SIGNALS:
  void submitted();

 private:
  void show_fields();

  QFormLayout* form_;
  QComboBox* kind_;
  QLineEdit* states_;
  QLineEdit* phases_;
  QLineEdit* sizes_;
  QLineEdit* seed_;
  QLineEdit* law_;
  QLineEdit* erlang_;
};

}  // namespace sojourn
