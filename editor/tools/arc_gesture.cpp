#include "editor/tools/arc_gesture.h"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/layout/label_placement.h"
#include "editor/layout/segments.h"
#include "editor/net/net_scene.h"
#include "editor/tools/ghosts.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

/// Whether the line runs over a node other than those at the two `ends`.
bool passes_node(const NetScene& scene, const QLineF& line, const QLineF& ends) {
  const auto is_on_line = [&](const NodeItem* node) {
    return node->pos() != ends.p1() && node->pos() != ends.p2() &&
           distance_to(line, node->pos()) < PlaceItem::kRadius + 5;
  };
  return std::ranges::any_of(scene.places(), is_on_line) ||
         std::ranges::any_of(scene.transitions(), is_on_line);
}

}  // namespace

ArcGesture::Start ArcGesture::from_node(const NetEditor& editor, ItemRef node) {
  return {position_of(editor.net(), node), node.kind, node};
}

ArcGesture::ArcGesture(NetEditor& editor, Start start, bool inhibitor,
                       std::function<void()> on_click)
    : editor_(editor),
      start_(start),
      inhibitor_(inhibitor),
      on_click_(std::move(on_click)),
      end_{start.centre, {}} {}

void ArcGesture::move(const Pointer& pointer) {
  target_ = node_near(editor_.scene(), pointer.at, kNodeReach);
  if (target_) {
    end_ = {position_of(editor_.net(), *target_), {}};
    return;
  }
  // A drag that is nearly level or nearly upright is meant to be so.
  constexpr double kSlope = 0.15;
  const QPointF last = bends_.isEmpty() ? start_.centre : bends_.back();
  const QPointF way = pointer.at - last;
  Pointer meant = pointer;
  if (editor_.snaps() && !pointer.modifiers.testFlag(Qt::AltModifier)) {
    if (std::abs(way.y()) < kSlope * std::abs(way.x())) meant.at.setY(last.y());
    if (std::abs(way.x()) < kSlope * std::abs(way.y())) meant.at.setX(last.x());
  }
  end_ = snap(editor_, meant, {}, {last});
}

bool ArcGesture::release(const Pointer& /*pointer*/) {
  if (is_clicking_ && !target_) {
    if (!bends_.endsWith(end_.at)) bends_ << end_.at;
    return false;
  }
  if (!is_back_at_start()) {
    finish();
  } else if (on_click_) {
    on_click_();
  } else if (!std::exchange(is_clicking_, true)) {
    target_ = start_.node;
    return false;
  }
  return true;
}

bool ArcGesture::is_back_at_start() const {
  constexpr double kShortestArc = 44;
  if (target_ && end_.at != start_.centre) return target_ == start_.node;
  return QLineF(start_.centre, end_.at).length() < kShortestArc;
}

bool ArcGesture::needs_middle() const {
  return target_ && target_->kind == start_.kind;
}

QPointF ArcGesture::middle() const {
  if (!bends_.isEmpty()) return bends_[bends_.size() / 2];
  QLineF aside(QLineF(start_.centre, end_.at).center(), end_.at);
  aside = aside.normalVector().unitVector();
  // The way there may have taken the spot already.
  int steps = 0;
  while (node_near(editor_.scene(), aside.pointAt(80.0 * steps), 40)) ++steps;
  return aside.pointAt(80.0 * steps).toPoint();
}

ItemRef::Kind ArcGesture::other_kind() const {
  return start_.kind == ItemRef::Kind::Place ? ItemRef::Kind::Event : ItemRef::Kind::Place;
}

QPolygonF ArcGesture::route() const {
  const QLineF direct(start_.centre, end_.at);
  if (!target_ || needs_middle() || !bends_.isEmpty() || is_back_at_start()) return bends_;
  const auto is_blocked = [&](const QLineF& line) {
    return passes_node(editor_.scene(), line, direct);
  };
  if (!is_blocked(direct)) return {};
  // Up or left first, since labels stand below and to the right.
  QPointF aside = direct.normalVector().unitVector().p2() - direct.p1();
  if (aside.x() + aside.y() > 0) aside = -aside;
  for (const double reach : {80, -80, 140, -140}) {
    const QLineF around = direct.translated((aside * reach).toPoint());
    if (!is_blocked(around) && !is_blocked({direct.p1(), around.p1()}) &&
        !is_blocked({direct.p2(), around.p2()})) {
      return {around.p1(), around.p2()};
    }
  }
  return {};
}

double ArcGesture::rotation() const {
  const QPointF way = end_.at - start_.centre;
  return !is_back_at_start() && 2.5 * std::abs(way.x()) < std::abs(way.y()) ? 90 : 0;
}

void ArcGesture::finish() {
  if (needs_middle() && inhibitor_) {
    editor_.report(NetEditor::tr("An inhibitor arc joins a place and a transition."));
    return;
  }
  bool is_new = false;
  Selection made;
  editor_.draw(NetEditor::tr("Draw arc"), Change::Structure, [&](Model& net) {
    const auto add_node = [&](ItemRef::Kind kind, QPointF at) {
      if (kind == ItemRef::Kind::Place) return add_place(net, to_point(at));
      const ItemRef transition = add_transition(net, editor_.timing(), to_point(at));
      placement_of(net, transition).rotation = rotation();
      return transition;
    };
    const auto join = [&](ItemRef from, ItemRef to, const QPolygonF& bends) {
      const std::size_t count = net.arcs.size();
      const ItemRef arc = add_arc(net, from, to, inhibitor_).value();
      is_new = net.arcs.size() > count;
      std::vector<Point>& points = net.arcs[arc.index].bends;
      for (const QPointF bend : is_new ? bends : QPolygonF()) {
        const bool is_reversed = inhibitor_ && from.kind == ItemRef::Kind::Event;
        points.insert(is_reversed ? points.begin() : points.end(), to_point(bend));
      }
      return arc;
    };
    const ItemRef from = start_.node ? *start_.node : add_node(start_.kind, start_.centre);
    if (needs_middle()) {
      const ItemRef between = add_node(other_kind(), middle());
      join(from, between, bends_.mid(0, bends_.size() / 2));
      join(between, *target_, bends_.mid(bends_.size() / 2 + 1));
      made = {between};
    } else if (target_) {
      made = {join(from, *target_, route())};
    } else {
      made = {add_node(other_kind(), end_.at)};
      join(from, *made.begin(), {});
    }
    std::set<std::string> joined;
    for (std::size_t i = editor_.net().arcs.size(); i < net.arcs.size(); ++i) {
      joined.insert({net.arcs[i].from, net.arcs[i].to});
    }
    move_labels_off_arcs(net, joined);
    return made;
  });
  if (!is_new)
    editor_.report(NetEditor::tr("That arc exists. Type a number for its multiplicity."));
}

void ArcGesture::paint(QPainter& painter) const {
  const auto timing_of = [&](ItemRef::Kind kind) {
    return kind == ItemRef::Kind::Event ? std::optional(editor_.timing()) : std::nullopt;
  };
  if (!start_.node) paint_ghost_node(painter, start_.centre, timing_of(start_.kind), rotation());
  if (is_back_at_start() && bends_.isEmpty()) {
    if (start_.node) paint_target(painter, start_.centre);
    return;
  }
  end_.paint(painter);
  QPolygonF line = QPolygonF{start_.centre} << route();
  if (target_) paint_target(painter, end_.at);
  if (needs_middle() && !inhibitor_ && !is_back_at_start()) {
    if (bends_.isEmpty()) line << middle();
    paint_ghost_node(painter, middle(), timing_of(other_kind()), rotation());
  } else if (!target_ && !is_clicking_) {
    paint_ghost_node(painter, end_.at, timing_of(other_kind()), rotation());
  }
  line << end_.at;
  if (inhibitor_ && start_.kind == ItemRef::Kind::Event) std::ranges::reverse(line);
  paint_ghost_arc(painter, line, inhibitor_, target_ || !is_clicking_);
}

QString ArcGesture::hint() const {
  if (is_clicking_) {
    return NetEditor::tr("Click a node to end the arc, or empty space to bend it. Esc cancels.");
  }
  return NetEditor::tr(
      "Release on a node to join it, or in empty space for a new one. Esc cancels.");
}

}  // namespace sojourn
