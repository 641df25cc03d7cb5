#pragma once

#include <QWidget>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "editor/document/problems.h"

class QBoxLayout;
class QLabel;
class QTableWidget;
class QTableWidgetItem;
class QToolButton;

namespace sojourn {

class Banner;

/// Adds, renames, edits and deletes the model's parameters, variables or measures, or the events
/// of a diagram.
class DefinitionTable : public QWidget {
  Q_OBJECT

 public:
  DefinitionTable(Document& document, Subject::Kind kind, QWidget* parent = nullptr);

  [[nodiscard]] Subject::Kind kind() const { return kind_; }
  /// Takes in a cell that is still being typed.
  void finish_editing();
  void reveal(std::size_t row);
  void mark(const std::vector<Finding>& problems);

 Q_SIGNALS:
  /// Just before the document hears of it.
  void renaming(const std::string& from, const std::string& to);

 protected:
  static constexpr int kNameColumn = 0;
  static constexpr int kValueColumn = 1;
  static constexpr int kThirdColumn = 2;

  /// What was typed or chosen in a cell.
  virtual void take(int row, int column, const QString& text);
  bool eventFilter(QObject* watched, QEvent* event) override;

  [[nodiscard]] const Model& model() const { return document_.model(); }
  [[nodiscard]] QTableWidget& table() const { return *table_; }
  [[nodiscard]] Banner& banner() const { return *banner_; }
  QToolButton* add_button(const QString& name, const QString& icon);

 private:
  class Delegate;

  void refresh();
  void offer_additions();
  void add();
  void remove();
  void rename(std::size_t row, const std::string& name);
  void change(const QString& step, const std::function<void(Model&)>& edit);

  Document& document_;
  Subject::Kind kind_;
  QTableWidget* table_;
  Banner* banner_;
  QLabel* hint_;
  QBoxLayout* heading_;
  QToolButton* remove_ = nullptr;
  QToolButton* add_ = nullptr;
};

}  // namespace sojourn
