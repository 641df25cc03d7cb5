#pragma once

#include <QWidget>

#include "editor/document/document.h"

class QLabel;
class QLineEdit;

namespace sojourn {

class ModelView;

/// Selects and shows the nodes and notes that contain some text, one after another.
class FindBar : public QWidget {
  Q_OBJECT

 public:
  FindBar(Document& document, ModelView& view, QWidget* parent = nullptr);

  void open();

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  /// Those whose whole name it is come first.
  [[nodiscard]] std::vector<ItemRef> matches() const;
  void show_match(int index);
  void close_bar();

  Document& document_;
  ModelView& view_;
  QLineEdit* field_;
  QLabel* count_;
  int index_ = 0;
};

}  // namespace sojourn
