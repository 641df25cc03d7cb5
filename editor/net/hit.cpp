#include "editor/net/hit.h"

#include <unordered_set>

#include "editor/layout/segments.h"
#include "editor/net/net_scene.h"

namespace sojourn {
namespace {

template <typename Visit>
void for_each_node_item(const NetScene& scene, const Visit& visit) {
  for (std::size_t i = 0; i < scene.places().size(); ++i) {
    visit(ItemRef{ItemRef::Kind::Place, i}, *scene.places()[i]);
  }
  for (std::size_t i = 0; i < scene.transitions().size(); ++i) {
    visit(ItemRef{ItemRef::Kind::Event, i}, *scene.transitions()[i]);
  }
}

template <typename Visit>
void for_each_arc_item(const NetScene& scene, const Visit& visit) {
  for (std::size_t i = 0; i < scene.arcs().size(); ++i) {
    if (scene.arcs()[i] != nullptr) visit(ItemRef{ItemRef::Kind::Arc, i}, *scene.arcs()[i]);
  }
}

bool covers(const LabelItem* label, QPointF point) {
  return label != nullptr && label->sceneBoundingRect().contains(point);
}

std::optional<Hit> node_body_at(const NetScene& scene, QPointF point, double slack) {
  std::optional<Hit> hit;
  const QPointF margin(slack / 2, slack / 2);
  for_each_node_item(scene, [&](ItemRef ref, const NodeItem& node) {
    const QPointF local = point - node.pos();
    if (local.manhattanLength() > 2 * (PlaceItem::kRadius + slack)) return;
    const QPainterPath body = node.shape();
    if (body.contains(local) || body.intersects(QRectF(local - margin, local + margin))) {
      hit = Hit{ref};
    }
  });
  return hit;
}

std::optional<Hit> bend_at(const NetScene& scene, QPointF point, double slack) {
  std::optional<Hit> hit;
  double least = 4 + slack;
  for_each_arc_item(scene, [&](ItemRef ref, const ArcItem& arc) {
    for (qsizetype i = 0; i < arc.bends().size(); ++i) {
      if (const double off = QLineF(arc.bends()[i], point).length(); off <= least) {
        least = off;
        hit = Hit{ref, Hit::Part::Bend, static_cast<std::size_t>(i)};
      }
    }
  });
  return hit;
}

std::optional<Hit> text_at(const NetScene& scene, QPointF point) {
  std::optional<Hit> hit;
  for (std::size_t i = 0; i < scene.notes().size(); ++i) {
    if (covers(scene.notes()[i], point)) hit = Hit{{ItemRef::Kind::Note, i}};
  }
  for_each_arc_item(scene, [&](ItemRef ref, const ArcItem& arc) {
    if (covers(arc.multiplicity(), point)) hit = Hit{ref, Hit::Part::Value};
  });
  for_each_node_item(scene, [&](ItemRef ref, const NodeItem& node) {
    if (covers(node.label(), point)) hit = Hit{ref, Hit::Part::Name};
    // A rate of one digit is a small target.
    const QRectF details = node.details()->sceneBoundingRect();
    if (!details.isEmpty() && details.adjusted(-8, 0, 8, 2).contains(point)) {
      hit = Hit{ref, Hit::Part::Value};
    }
  });
  return hit;
}

/// The segment of the line that is nearest to the point, and how near.
std::pair<qsizetype, double> nearest_segment(const QPolygonF& line, QPointF point) {
  std::pair<qsizetype, double> best{0, qInf()};
  for (qsizetype i = 0; i + 1 < line.size(); ++i) {
    const double off = distance_to({line[i], line[i + 1]}, point);
    if (off < best.second) best = {i, off};
  }
  return best;
}

std::optional<Hit> arc_body_at(const NetScene& scene, QPointF point, double slack) {
  std::optional<Hit> hit;
  double least = 2 + slack;
  for_each_arc_item(scene, [&](ItemRef ref, const ArcItem& arc) {
    if (!arc.boundingRect().adjusted(-slack, -slack, slack, slack).contains(point)) return;
    const double off = nearest_segment(arc.path().toSubpathPolygons().value(0), point).second;
    if (off > least) return;
    least = off;
    const qsizetype bend = arc.bends().isEmpty() ? 0 : nearest_segment(arc.corners(), point).first;
    hit = Hit{ref, Hit::Part::Body, static_cast<std::size_t>(bend)};
  });
  return hit;
}

}  // namespace

std::optional<Hit> hit_at(const NetScene& scene, QPointF point, double slack) {
  std::optional<Hit> hit = node_body_at(scene, point, slack);
  if (!hit) hit = bend_at(scene, point, slack);
  if (!hit) hit = text_at(scene, point);
  if (!hit) hit = arc_body_at(scene, point, slack);
  return hit;
}

std::optional<ItemRef> node_near(const NetScene& scene, QPointF point, double reach) {
  std::optional<ItemRef> nearest;
  for_each_node_item(scene, [&](ItemRef ref, const NodeItem& node) {
    if (const double off = QLineF(node.pos(), point).length(); off <= reach) {
      reach = off;
      nearest = ref;
    }
  });
  return nearest;
}

Selection items_in(const NetScene& scene, const QRectF& rectangle) {
  constexpr double kReach = 10;
  Selection items;
  std::unordered_set<const NodeItem*> nodes;
  const QRectF centres = rectangle.adjusted(-kReach, -kReach, kReach, kReach);
  for_each_node_item(scene, [&](ItemRef ref, const NodeItem& node) {
    if (!centres.contains(node.pos())) return;
    items.insert(ref);
    nodes.insert(&node);
  });
  for_each_arc_item(scene, [&](ItemRef ref, const ArcItem& arc) {
    const bool is_inside = nodes.empty() ? arc.boundingRect().intersects(rectangle) &&
                                               arc.shape().intersects(rectangle)
                                         : nodes.contains(&arc.from()) && nodes.contains(&arc.to());
    if (is_inside) items.insert(ref);
  });
  for (std::size_t i = 0; i < scene.notes().size(); ++i) {
    if (scene.notes()[i]->sceneBoundingRect().intersects(rectangle)) {
      items.insert({ItemRef::Kind::Note, i});
    }
  }
  return items;
}

}  // namespace sojourn
