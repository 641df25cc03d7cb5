#pragma once

#include <QWidget>

#include "app/studio/plot/sampling.h"
#include "editor/document/document.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace sojourn {

class ParameterTable;

/// A plot to offer when a model opens.
struct PlotSuggestion {
  QString measure;
  QString parameter;
  QString values;
  bool log_y = false;
};

/// The choice of a measure, of what to plot it against, and of the axes.
class PlotForm : public QWidget {
  Q_OBJECT

 public:
  PlotForm(const Document& document, const ParameterTable& parameters, QWidget* parent = nullptr);

  void suggest(const PlotSuggestion& suggestion);
  /// Throws UsageError if the values cannot be read or are too many.
  [[nodiscard]] Abscissa abscissa() const;
  [[nodiscard]] CurveAxes axes() const;

 Q_SIGNALS:
  /// Another measure or scale was chosen: the same samples serve.
  void view_changed();
  void abscissa_changed();
  void submitted();

 private:
  void list_names();
  void propose_values();

  const Document& document_;
  const ParameterTable& parameters_;
  QComboBox* measure_;
  QComboBox* against_;
  QLineEdit* values_;
  QCheckBox* log_x_;
  QCheckBox* log_y_;
};

}  // namespace sojourn
