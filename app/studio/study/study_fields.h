#pragma once

#include <QWidget>
#include <array>

#include "editor/document/document.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace sojourn {

/// The clauses of a study as fields, of which those show that suit its kind.
class StudyFields : public QWidget {
  Q_OBJECT

 public:
  explicit StudyFields(const Document& document, QWidget* parent = nullptr);

  /// Also lists the model's names anew.
  void show_study(const Study& study);
  /// Throws UsageError if a field cannot be read.
  [[nodiscard]] Study study() const;

 Q_SIGNALS:
  void edited();

 private:
  struct VariationRow {
    QLabel* label = nullptr;
    QComboBox* name = nullptr;
    QLineEdit* values = nullptr;
  };

  QLineEdit* add_field(const QString& name, const QString& placeholder, const QString& tip);
  QCheckBox* make_box(const QString& name);
  void add_variation_rows();
  void show_variation(std::size_t row);
  void choose_kind();
  void choose_variation(std::size_t row);
  void arrange();
  void take_text(QLineEdit& field);
  [[nodiscard]] bool is_family(std::size_t row) const;

  const Document& document_;
  Study shown_;  ///< Holds what has no field.
  QFormLayout* form_;
  QComboBox* kind_;
  QLabel* subject_label_;
  QComboBox* subject_;
  std::array<VariationRow, 3> rows_;
  QLineEdit* constraints_ = nullptr;
  QLineEdit* threshold_ = nullptr;
  QCheckBox* log_x_;
  QCheckBox* log_y_;
  QCheckBox* simulate_;
  QLineEdit* time_ = nullptr;
  QLineEdit* start_ = nullptr;
  QComboBox* engine_;
  QLineEdit* tolerance_ = nullptr;
  QLineEdit* floor_ = nullptr;
  QLineEdit* x_label_ = nullptr;
  QLineEdit* y_label_ = nullptr;
};

}  // namespace sojourn
