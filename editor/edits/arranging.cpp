#include "editor/edits/arranging.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_set>

#include "editor/edits/net_edits.h"

namespace sojourn {
namespace {

void put_at(Model& net, ItemRef item, QPointF position) {
  (is_node(item) ? placement_of(net, item).centre : net.notes.at(item.index).corner) =
      to_point(position);
}

}  // namespace

Point to_point(QPointF point) {
  const auto tidy = [](double x) {
    const double hundredths = std::round(x * 100);
    return std::isfinite(hundredths) ? hundredths / 100 : 0;
  };
  return {tidy(point.x()), tidy(point.y())};
}

Placement& placement_of(Model& net, ItemRef node) {
  return (node.kind == ItemRef::Kind::Place ? net.places.at(node.index).placement
                                            : net.events.at(node.index).placement)
      .value();
}

QPointF position_of(const Model& net, ItemRef item) {
  if (!is_node(item)) return to_qt(net.notes.at(item.index).corner);
  const auto& placement = item.kind == ItemRef::Kind::Place ? net.places.at(item.index).placement
                                                            : net.events.at(item.index).placement;
  return to_qt(placement.value().centre);
}

std::vector<ItemRef> positioned(const Selection& items) {
  std::vector<ItemRef> found(items.begin(), items.end());
  std::erase_if(found, [](ItemRef item) { return item.kind == ItemRef::Kind::Arc; });
  return found;
}

QRectF bounds_of(const Model& net, const Selection& items) {
  QPointF least(qInf(), qInf());
  QPointF most = -least;
  for (const ItemRef item : positioned(items)) {
    const QPointF at = position_of(net, item);
    least = {std::min(least.x(), at.x()), std::min(least.y(), at.y())};
    most = {std::max(most.x(), at.x()), std::max(most.y(), at.y())};
  }
  return least.x() <= most.x() ? QRectF(least, most) : QRectF();
}

Selection with_inner_arcs(const Model& net, Selection items) {
  std::unordered_set<std::string_view> names;
  for (const ItemRef item : items) {
    if (is_node(item)) names.insert(name_of(net, symbol_of(item)));
  }
  for (std::size_t i = 0; i < net.arcs.size(); ++i) {
    if (names.contains(net.arcs[i].from) && names.contains(net.arcs[i].to)) {
      items.insert({ItemRef::Kind::Arc, i});
    }
  }
  return items;
}

void move_items(Model& net, const Selection& items, QPointF by) {
  if (by.isNull()) return;
  for (const ItemRef item : items) {
    if (item.kind == ItemRef::Kind::Arc) {
      for (Point& bend : net.arcs.at(item.index).bends) bend = to_point(to_qt(bend) + by);
    } else {
      put_at(net, item, position_of(net, item) + by);
    }
  }
}

void rotate_items(Model& net, const Selection& items, double degrees) {
  for (const ItemRef item : items) {
    if (item.kind != ItemRef::Kind::Event) continue;
    double& rotation = placement_of(net, item).rotation;
    rotation = std::fmod(rotation + degrees, 180);  // A bar looks the same upside down.
  }
}

void straighten_items(Model& net, const Selection& items) {
  for (const ItemRef item : items) {
    if (item.kind == ItemRef::Kind::Arc) net.arcs.at(item.index).bends.clear();
    if (is_node(item)) placement_of(net, item).label = {};
  }
}

void align_items(Model& net, const Selection& items, Alignment alignment) {
  const QRectF bounds = bounds_of(net, items);
  QPointF line = bounds.center().toPoint();
  if (alignment == Alignment::Left || alignment == Alignment::Top) line = bounds.topLeft();
  if (alignment == Alignment::Right || alignment == Alignment::Bottom) line = bounds.bottomRight();
  for (const ItemRef item : positioned(items)) {
    const QPointF at = position_of(net, item);
    put_at(net, item,
           alignment < Alignment::Top ? QPointF(line.x(), at.y()) : QPointF(at.x(), line.y()));
  }
}

void distribute_items(Model& net, const Selection& items, Qt::Orientation orientation) {
  const QPointF axis = orientation == Qt::Horizontal ? QPointF(1, 0) : QPointF(0, 1);
  const auto along = [&](ItemRef item) {
    return QPointF::dotProduct(position_of(net, item), axis);
  };
  std::vector<ItemRef> order = positioned(items);
  std::ranges::stable_sort(order, {}, along);
  for (std::size_t i = 1; i + 1 < order.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(order.size() - 1);
    const double wanted = std::lerp(along(order.front()), along(order.back()), share);
    put_at(net, order[i], position_of(net, order[i]) + axis * (wanted - along(order[i])));
  }
}

}  // namespace sojourn
