#include "editor/tools/select_tool.h"

#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/tools/arc_gesture.h"
#include "editor/tools/drag_gesture.h"
#include "editor/tools/ghosts.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"
#include "editor/tools/reattach_gesture.h"

namespace sojourn {

SelectTool::SelectTool(NetEditor& editor)
    : Tool(editor, {NetEditor::tr("Select"), "tool-select", Qt::Key_V,
                    NetEditor::tr("Drag to move or select. Drag the arrow beside a node to draw an "
                                  "arc. Double-click to set a name or value.")}) {}

std::optional<ItemRef> SelectTool::rim_at(const Pointer& pointer) const {
  constexpr double kRimReach = 40;
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  const bool is_clear =
      !hit || (hit->item.kind == ItemRef::Kind::Arc && hit->part == Hit::Part::Body);
  if (!is_clear || pointer.extends()) return std::nullopt;
  return node_near(editor_.scene(), pointer.at, kRimReach);
}

std::unique_ptr<Gesture> SelectTool::press(const Pointer& pointer) {
  if (const std::optional<ArcGrip> grip = grip_at(editor_, pointer))
    return start_reattaching(editor_, *grip);
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  if (const std::optional<ItemRef> node = rim_at(pointer)) {
    return std::make_unique<ArcGesture>(
        editor_, ArcGesture::from_node(editor_, *node), false,
        [this, item = hit ? hit->item : *node] { editor_.document().select({item}); });
  }
  return hit ? start_drag(editor_, *hit, pointer) : start_rubber_band(editor_, pointer);
}

bool SelectTool::double_click(const Pointer& pointer) {
  if (Tool::double_click(pointer)) return true;
  if (rim_at(pointer)) return false;
  add_node_at(editor_, snap(editor_, pointer).at, std::nullopt);
  return true;
}

Qt::CursorShape SelectTool::hover(const Pointer& pointer) {
  handle_.reset();
  grip_.reset();
  if (const std::optional<ArcGrip> grip = grip_at(editor_, pointer)) {
    grip_ = grip->at;
    return Qt::OpenHandCursor;
  }
  if (const std::optional<ItemRef> node = rim_at(pointer)) {
    handle_ = QLineF(position_of(editor_.net(), *node), pointer.at);
    return Qt::CrossCursor;
  }
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  if (!hit) return Qt::ArrowCursor;
  if (is_node(hit->item) && hit->part == Hit::Part::Body) {
    handle_ = QLineF(0, 0, 1, 0).translated(position_of(editor_.net(), hit->item));
  }
  const bool is_line = hit->item.kind == ItemRef::Kind::Arc && hit->part != Hit::Part::Bend;
  return is_line ? Qt::PointingHandCursor : Qt::SizeAllCursor;
}

void SelectTool::paint(QPainter& painter) const {
  if (handle_) paint_arc_handle(painter, handle_->p1(), handle_->p2());
  if (grip_) paint_grip(painter, *grip_);
}

}  // namespace sojourn
