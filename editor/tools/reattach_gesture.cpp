#include "editor/tools/reattach_gesture.h"

#include <algorithm>

#include "editor/edits/arranging.h"
#include "editor/layout/label_placement.h"
#include "editor/net/net_scene.h"
#include "editor/tools/arc_gesture.h"
#include "editor/tools/ghosts.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

class ReattachGesture : public Gesture {
 public:
  ReattachGesture(NetEditor& editor, const ArcGrip& grip)
      : editor_(editor),
        grip_(grip),
        arc_(editor.net().arcs[grip.arc]),
        left_(find_node(editor.net(), is_head() ? arc_.to : arc_.from).value()) {
    const ArcItem& item = *editor.scene().arcs()[grip.arc];
    line_ << item.from().pos() << item.bends() << item.to().pos();
  }

  void move(const Pointer& pointer) override {
    has_moved_ = true;
    target_ = node_near(editor_.scene(), pointer.at, ArcGesture::kNodeReach);
    if (target_ && target_->kind != left_.kind) target_.reset();
    (is_head() ? line_.last() : line_.first()) =
        target_ ? position_of(editor_.net(), *target_) : pointer.at;
  }

  bool release(const Pointer& /*pointer*/) override {
    if (!has_moved_ || target_ == left_) return true;
    if (!target_) {
      editor_.report(
          NetEditor::tr("The arc stays where it was: that end belongs on a %1.").arg(kind()));
      return true;
    }
    bool is_new = false;
    editor_.draw(NetEditor::tr("Reattach arc"), Change::Structure, [&](Model& net) {
      is_new = reattach_arc(net, grip_.arc, grip_.end, *target_);
      if (is_new) move_labels_off_arcs(net, {net.arcs[grip_.arc].from, net.arcs[grip_.arc].to});
      return Selection{{ItemRef::Kind::Arc, grip_.arc}};
    });
    if (!is_new) editor_.report(NetEditor::tr("The arc stays where it was: that one exists."));
    return true;
  }

  void paint(QPainter& painter) const override {
    if (!has_moved_) return;
    if (target_) paint_target(painter, is_head() ? line_.last() : line_.first());
    paint_ghost_arc(painter, line_, arc_.inhibitor, target_ || !is_head());
  }

  [[nodiscard]] QString hint() const override {
    return NetEditor::tr("Release on another %1 to move the arc there. Esc cancels.").arg(kind());
  }

 private:
  [[nodiscard]] bool is_head() const { return grip_.end == ArcEnd::Head; }
  [[nodiscard]] QString kind() const {
    return left_.kind == ItemRef::Kind::Place ? NetEditor::tr("place")
                                              : NetEditor::tr("transition");
  }

  NetEditor& editor_;
  ArcGrip grip_;
  Arc arc_;
  ItemRef left_;
  QPolygonF line_;
  bool has_moved_ = false;
  std::optional<ItemRef> target_;
};

}  // namespace

std::optional<ArcGrip> grip_at(const NetEditor& editor, const Pointer& pointer) {
  constexpr double kGripLength = 16;
  const std::optional<Hit> hit = editor.hit(pointer.at);
  if (!hit || hit->item.kind != ItemRef::Kind::Arc || hit->part != Hit::Part::Body ||
      pointer.extends() || editor.document().selection() != Selection{hit->item}) {
    return std::nullopt;
  }
  const QPolygonF& corners = editor.scene().arcs()[hit->item.index]->corners();
  const double to_tail = QLineF(corners.first(), pointer.at).length();
  const double to_head = QLineF(corners.last(), pointer.at).length();
  if (std::min(to_tail, to_head) > kGripLength) return std::nullopt;
  return to_head <= to_tail ? ArcGrip{hit->item.index, ArcEnd::Head, corners.last()}
                            : ArcGrip{hit->item.index, ArcEnd::Tail, corners.first()};
}

std::unique_ptr<Gesture> start_reattaching(NetEditor& editor, const ArcGrip& grip) {
  return std::make_unique<ReattachGesture>(editor, grip);
}

}  // namespace sojourn
