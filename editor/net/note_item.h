#pragma once

#include "editor/canvas/label_item.h"
#include "solver/model/geometry.h"

namespace sojourn {

/// Free text on a net's drawing.
class NoteItem : public LabelItem {
 public:
  NoteItem();

  void set_note(const Note& note);
  void set_selected(bool selected);

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  bool is_selected_ = false;
};

}  // namespace sojourn
