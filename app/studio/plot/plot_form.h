#pragma once

#include <QScrollArea>
#include <memory>
#include <optional>

#include "editor/document/document.h"

class QComboBox;
class QLineEdit;
class QPushButton;

namespace sojourn {

class Banner;
class ParameterTable;
class StudyFields;

/// Chooses, edits and saves the study in front. Its fixed parameters are those of the sliders:
/// choosing a study moves them, and saving it keeps where they stand.
class PlotForm : public QScrollArea {
  Q_OBJECT

 public:
  PlotForm(Document& document, ParameterTable& parameters, QWidget* parent = nullptr);

  /// Makes the fields ready, when the study comes into sight. Until then no slider is moved.
  void activate();
  /// Without what it has handed to the sliders. Throws UsageError if a field cannot be read.
  [[nodiscard]] Study study() const;

 Q_SIGNALS:
  void changed();

 private:
  void choose(int index);
  void move_sliders();
  void follow_model();
  void list_studies();
  void update_buttons();
  void save(bool as_new);
  void remove();
  [[nodiscard]] Study study_to_save() const;
  [[nodiscard]] int saved_index() const;

  Document& document_;
  ParameterTable& parameters_;
  std::shared_ptr<const Model> seen_;  ///< The model that the fields were last shown for.
  std::optional<Study> saved_;         ///< The chosen study, as it is in the model.
  Settings saved_values_;              ///< What its SET comes to.
  bool is_active_ = false;
  QComboBox* choice_;
  QLineEdit* name_;
  QPushButton* save_;
  QPushButton* save_new_;
  QPushButton* delete_;
  Banner* banner_;
  StudyFields* fields_;
};

}  // namespace sojourn
