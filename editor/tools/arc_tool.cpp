#include "editor/tools/arc_tool.h"

#include "editor/edits/arranging.h"
#include "editor/tools/arc_gesture.h"
#include "editor/tools/drag_gesture.h"
#include "editor/tools/ghosts.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

Tool::Look arc_tool_look(bool inhibitor) {
  if (inhibitor) {
    return {NetEditor::tr("Inhibitor"), "tool-inhibitor", Qt::Key_H,
            NetEditor::tr("Drag from a place to the transition that its tokens block. Then type "
                          "how many tokens it takes to block it.")};
  }
  return {NetEditor::tr("Arc"), "tool-arc", Qt::Key_A,
          NetEditor::tr("Drag from a node to another, or to empty space for a new one. Or click a "
                        "node, each bend point, and the other node.")};
}

}  // namespace

ArcTool::ArcTool(NetEditor& editor, bool inhibitor)
    : Tool(editor, arc_tool_look(inhibitor)), inhibitor_(inhibitor) {}

std::unique_ptr<Gesture> ArcTool::press(const Pointer& pointer) {
  if (const auto node = node_near(editor_.scene(), pointer.at, ArcGesture::kNodeReach)) {
    return std::make_unique<ArcGesture>(editor_, ArcGesture::from_node(editor_, *node), inhibitor_,
                                        nullptr);
  }
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  return hit ? start_drag(editor_, *hit, pointer) : start_rubber_band(editor_, pointer);
}

Qt::CursorShape ArcTool::hover(const Pointer& pointer) {
  source_.reset();
  if (const auto node = node_near(editor_.scene(), pointer.at, ArcGesture::kNodeReach)) {
    source_ = position_of(editor_.net(), *node);
    return Qt::CrossCursor;
  }
  return editor_.hit(pointer.at) ? Qt::PointingHandCursor : Qt::ArrowCursor;
}

void ArcTool::paint(QPainter& painter) const {
  if (source_) paint_target(painter, *source_);
}

}  // namespace sojourn
