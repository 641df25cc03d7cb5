#include <QApplication>
#include <QKeyEvent>
#include <QMouseEvent>
#include <algorithm>
#include <utility>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/tools/context_menu.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

QPoint direction_of(int key) {
  return {int{key == Qt::Key_Right} - int{key == Qt::Key_Left},
          int{key == Qt::Key_Down} - int{key == Qt::Key_Up}};
}

}  // namespace

bool NetEditor::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  if (type == QEvent::Leave && !gesture_) {
    repaint_around_pointer();
    pointer_.reset();
  }
  if (type == QEvent::FocusOut && watched == &view_) {
    is_space_down_ = false;
    if (gesture_) drop_gesture();
  }
  if (!can_edit()) return false;
  if (type == QEvent::ContextMenu) {
    const auto* asked = static_cast<QContextMenuEvent*>(event);
    if (escape_gesture()) return true;
    show_context_menu(*this, asked->globalPos(), asked->reason() == QContextMenuEvent::Mouse);
    return true;
  }
  if (watched != &view_) return mouse_event(event);
  const bool is_key =
      type == QEvent::KeyPress || type == QEvent::KeyRelease || type == QEvent::ShortcutOverride;
  // Keys that a card's fields did not want come here too.
  return is_key && view_.focusWidget() == &view_ && key_event(*static_cast<QKeyEvent*>(event));
}

bool NetEditor::mouse_event(QEvent* event) {
  const QEvent::Type type = event->type();
  if (type != QEvent::MouseButtonPress && type != QEvent::MouseButtonDblClick &&
      type != QEvent::MouseMove && type != QEvent::MouseButtonRelease) {
    return false;
  }
  const auto& mouse = *static_cast<QMouseEvent*>(event);
  repaint_around_pointer();
  pointer_ = mouse.pos();
  modifiers_ = mouse.modifiers();
  if (view_.is_panning() || is_space_down_ || mouse.button() == Qt::MiddleButton) return false;
  if (type == QEvent::MouseMove) {
    follow_pointer();
    if (gesture_ && mouse.buttons().testFlag(Qt::LeftButton) && !edge_timer_.isActive()) {
      edge_timer_.start();
    }
  } else if (mouse.button() == Qt::LeftButton) {
    type == QEvent::MouseButtonRelease ? release() : press(mouse);
  }
  return true;
}

Pointer NetEditor::scene_pointer() const {
  return {pointer().value_or(QPointF()), modifiers_};
}

void NetEditor::press(const QMouseEvent& event) {
  const bool is_double = event.type() == QEvent::MouseButtonDblClick;
  if (gesture_ && !is_double) {
    follow_pointer();
    return;
  }
  // A click that only closes a card should not put down a node as well.
  const bool closes_card = card_ && !hit(scene_pointer().at);
  if (card_) card_->finish();
  if (closes_card) return;
  if (is_double) {
    if (gesture_ && !hit(scene_pointer().at)) return;
    drop_gesture();
    if (tools_[active_]->double_click(scene_pointer())) return;
  }
  pressed_at_ = pointer_;
  gesture_ = tools_[active_]->press(scene_pointer());
  view_.viewport()->update();
  Q_EMIT state_changed();
}

void NetEditor::follow_pointer() {
  if (!pointer_) return;
  if (!gesture_) {
    view_.viewport()->setCursor(tools_[active_]->hover(scene_pointer()));
    repaint_around_pointer();
    return;
  }
  constexpr int kLeastDrag = 5;
  if (pressed_at_ && (*pointer_ - *pressed_at_).manhattanLength() < kLeastDrag) return;
  view_.hold_still();
  repaint_gesture();
  gesture_->move(scene_pointer());
  repaint_gesture();
  if (std::exchange(pressed_at_, std::nullopt)) Q_EMIT state_changed();
}

void NetEditor::release() {
  if (!gesture_) return;
  follow_pointer();
  edge_timer_.stop();
  // Finishing edits the document, which drops whatever gesture is under way.
  std::unique_ptr<Gesture> ending = std::move(gesture_);
  if (ending->release(scene_pointer())) {
    ending.reset();
    drop_gesture();
  } else {
    gesture_ = std::move(ending);
    Q_EMIT state_changed();
  }
}

void NetEditor::scroll_at_edge() {
  static constexpr int kFastest = 30;
  const QRect inside = view_.viewport()->rect();
  const QPoint at = pointer_.value_or(QPoint());
  const auto step = [](int value, int least, int most) {
    return std::clamp((std::max(least, std::min(value, most)) - value) / 2, -kFastest, kFastest);
  };
  const QPoint by(step(at.x(), 0, inside.right()), step(at.y(), 0, inside.bottom()));
  if (!by.isNull()) view_.pan_by(by);
}

bool NetEditor::key_event(QKeyEvent& event) {
  const int key = event.key();
  if (event.type() == QEvent::ShortcutOverride) {
    if (key == Qt::Key_Escape && gesture_) event.accept();
    return false;
  }
  const bool is_press = event.type() == QEvent::KeyPress;
  if (key == Qt::Key_Space && !gesture_) {
    if (event.isAutoRepeat()) return true;
    is_space_down_ = is_press;
    drop_gesture();
    return true;
  }
  if (!is_press ||
      event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier | Qt::MetaModifier)) {
    return false;
  }
  if (key == Qt::Key_Escape) return escape();
  for (std::size_t i = 0; i < tools_.size(); ++i) {
    if (tools_[i]->look().key != key) continue;
    choose_tool(i);
    return true;
  }
  if (gesture_) return true;
  if (!direction_of(key).isNull()) {
    nudge(direction_of(key), event.modifiers().testFlag(Qt::ShiftModifier));
    return true;
  }
  const Selection& selection = document_.selection();
  const bool is_digit = (key >= Qt::Key_0 && key <= Qt::Key_9) || key == Qt::Key_Period;
  if (key == Qt::Key_Plus || key == Qt::Key_Minus) {
    step_selection(*this, key == Qt::Key_Plus ? 1 : -1);
  } else if (selection.size() == 1 && (key == Qt::Key_Return || key == Qt::Key_Enter)) {
    open_card(*selection.begin(), CardField::Name);
  } else if (selection.size() == 1 && (is_digit || key == Qt::Key_Equal)) {
    open_card(*selection.begin(), CardField::Value, is_digit ? event.text() : QString());
  } else {
    return false;
  }
  return true;
}

bool NetEditor::escape_gesture() {
  if (!gesture_) return false;
  drop_gesture();
  return true;
}

bool NetEditor::escape() {
  if (escape_gesture()) return true;
  if (active_ != kSelectTool) {
    choose_tool(kSelectTool);
  } else {
    document_.select({});
  }
  return true;
}

void NetEditor::nudge(QPoint direction, bool finely) {
  constexpr int kPanStep = 60;
  const Selection selection = document_.selection();
  if (selection.empty()) {
    view_.pan_by(-kPanStep * direction);
    return;
  }
  const QPointF by = QPointF(direction) * (finely ? 1 : view_.grid_step());
  const auto move = [&](Model& net) {
    move_items(net, with_inner_arcs(net, selection), by);
    return selection;
  };
  draw(tr("Nudge"), Change::Geometry, move, nudges_);
}

void NetEditor::drop_gesture() {
  gesture_.reset();
  pressed_at_.reset();
  edge_timer_.stop();
  view_.viewport()->setCursor(is_space_down_ ? Qt::OpenHandCursor : Qt::ArrowCursor);
  if (can_edit() && !is_space_down_) follow_pointer();
  view_.viewport()->update();
  Q_EMIT state_changed();
}

void NetEditor::repaint_gesture() {
  const std::optional<QRectF> extent = gesture_->extent();
  if (!extent) {
    view_.viewport()->update();
  } else if (!extent->isNull()) {
    view_.viewport()->update(view_.mapFromScene(*extent).boundingRect().adjusted(-2, -2, 2, 2));
  }
}

void NetEditor::repaint_around_pointer() {
  if (!pointer_ || !can_edit()) return;
  const int reach =
      static_cast<int>(Tool::kHoverReach * view_.zoom() + view_.grid_step() * view_.zoom());
  view_.viewport()->update(QRect(*pointer_, *pointer_).adjusted(-reach, -reach, reach, reach));
}

}  // namespace sojourn
