#include "editor/net/note_item.h"

#include <QPainter>
#include <utility>

#include "editor/theme/text.h"

namespace sojourn {

NoteItem::NoteItem() : LabelItem({}, drawing_font(12), &Theme::muted, nullptr, Qt::AlignLeft) {}

void NoteItem::set_note(const Note& note) {
  set_text(to_qt(note.text));
  setPos(QPointF(note.corner.x, note.corner.y) - boundingRect().topLeft());
}

void NoteItem::set_selected(bool selected) {
  if (std::exchange(is_selected_, selected) != selected) update();
}

void NoteItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) {
  if (is_selected_) {
    QColor halo = Theme::current().accent;
    halo.setAlpha(45);
    painter->fillRect(boundingRect(), halo);
  }
  LabelItem::paint(painter, option, widget);
}

}  // namespace sojourn
