#pragma once

#include <QWidget>
#include <vector>

#include "editor/document/document.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QPushButton;

namespace sojourn {

class Banner;
class ExpressionField;
struct FormulaProperty;

/// Edits the selected places, transitions, arcs and notes. A field is shown if it applies to any of
/// them, and sets all to which it applies.
class PropertyPanel : public QWidget {
  Q_OBJECT

 public:
  explicit PropertyPanel(Document& document, QWidget* parent = nullptr);

 private:
  struct FormulaRow {
    const FormulaProperty* property = nullptr;
    ExpressionField* field = nullptr;
  };

  void add_formula_row(const FormulaProperty& property);
  void refresh();
  void show_formulas();
  void show_choices();
  void show_first_fault();
  void rename();
  void set_kind(int choice);
  void set_inhibitor(bool inhibitor);
  void set_resumes(bool resumes);
  void set_note();
  /// The indices of the selected items of one kind.
  [[nodiscard]] std::vector<std::size_t> selected(ItemRef::Kind kind) const;

  Document& document_;
  QLabel* summary_;
  QLabel* hint_;
  QFormLayout* form_;
  QLineEdit* name_;
  QComboBox* kind_;
  std::vector<FormulaRow> formulas_;
  QCheckBox* inhibitor_;
  QCheckBox* resumes_;
  QCheckBox* more_;
  QPlainTextEdit* note_;
  QPushButton* measure_;
  Banner* banner_;
  Selection shown_;
  int note_gesture_ = 0;
};

}  // namespace sojourn
