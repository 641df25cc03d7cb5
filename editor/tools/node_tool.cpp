#include "editor/tools/node_tool.h"

#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/tools/arc_gesture.h"
#include "editor/tools/drag_gesture.h"
#include "editor/tools/ghosts.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

Tool::Look node_tool_look(std::optional<Timing> timing) {
  const QString hint = NetEditor::tr(
      "Click to add %1. Drag from a node to draw on. Double-click to edit. Esc lets you move "
      "things.");
  if (!timing) {
    return {NetEditor::tr("Place"), "tool-place", Qt::Key_P, hint.arg(NetEditor::tr("a place"))};
  }
  if (*timing == Timing::Immediate) {
    return {NetEditor::tr("Immediate"), "tool-immediate", Qt::Key_I,
            hint.arg(NetEditor::tr("a transition that takes no time"))};
  }
  if (*timing == Timing::Deterministic) {
    return {NetEditor::tr("Deterministic"), "tool-deterministic", Qt::Key_D,
            hint.arg(NetEditor::tr("a transition with a fixed delay"))};
  }
  return {NetEditor::tr("Exponential"), "tool-exponential", Qt::Key_E,
          hint.arg(NetEditor::tr("a transition that fires at a rate"))};
}

/// The node that the pointer is on, or so near that a new one would overlap it.
std::optional<ItemRef> source_at(const NetEditor& editor, QPointF point) {
  constexpr double kCrowded = 40;
  const std::optional<Hit> hit = editor.hit(point);
  if (!hit) return node_near(editor.scene(), point, kCrowded);
  if (hit->item.kind == ItemRef::Kind::Arc && hit->part == Hit::Part::Body) {
    return node_near(editor.scene(), point, ArcGesture::kNodeReach);
  }
  return is_node(hit->item) && hit->part == Hit::Part::Body ? std::optional(hit->item)
                                                            : std::nullopt;
}

}  // namespace

NodeTool::NodeTool(NetEditor& editor, std::optional<Timing> timing)
    : Tool(editor, node_tool_look(timing)), timing_(timing) {}

void NodeTool::activate() {
  if (timing_) editor_.set_timing(*timing_);
}

std::unique_ptr<Gesture> NodeTool::press(const Pointer& pointer) {
  if (const std::optional<ItemRef> node = source_at(editor_, pointer.at)) {
    return std::make_unique<ArcGesture>(editor_, ArcGesture::from_node(editor_, *node), false,
                                        [this, node] { editor_.document().select({*node}); });
  }
  if (const std::optional<Hit> hit = editor_.hit(pointer.at)) {
    return start_drag(editor_, *hit, pointer);
  }
  const QPointF centre = snap(editor_, pointer).at;
  const ArcGesture::Start start{centre, timing_ ? ItemRef::Kind::Event : ItemRef::Kind::Place, {}};
  return std::make_unique<ArcGesture>(editor_, start, false,
                                      [this, centre] { add_node_at(editor_, centre, timing_); });
}

Qt::CursorShape NodeTool::hover(const Pointer& pointer) {
  ghost_.reset();
  source_.reset();
  if (const std::optional<ItemRef> node = source_at(editor_, pointer.at)) {
    source_ = position_of(editor_.net(), *node);
  } else if (editor_.hit(pointer.at)) {
    return Qt::PointingHandCursor;
  } else {
    ghost_ = snap(editor_, pointer).at;
  }
  return Qt::CrossCursor;
}

void NodeTool::paint(QPainter& painter) const {
  if (ghost_) paint_ghost_node(painter, *ghost_, timing_);
  if (source_) paint_target(painter, *source_);
}

}  // namespace sojourn
