#pragma once

#include <QPushButton>

#include "app/studio/gallery/examples.h"
#include "editor/export/picture.h"

namespace sojourn {

/// An example's sketch, title and summary. The card opens its curves, and a button on it its
/// drawing.
class ExampleCard : public QPushButton {
  Q_OBJECT

 public:
  explicit ExampleCard(const Example& example);

  void show_sketch(Picture picture);
  [[nodiscard]] bool has_sketch() const { return !sketch_.marks.empty(); }

 Q_SIGNALS:
  void chosen(sojourn::ExampleView view);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Picture sketch_;
};

}  // namespace sojourn
