#include "editor/layout/layout_memory.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "editor/layout/segments.h"

namespace sojourn {
namespace {

using Centres = std::map<std::string, Point>;

template <typename AnyModel, typename Visit>
void for_each_model_node(AnyModel& net, const Visit& visit) {
  std::ranges::for_each(net.places, visit);
  std::ranges::for_each(net.events, visit);
}

Centres centres_of(const Model& net) {
  Centres centres;
  for_each_model_node(net, [&](const auto& node) {
    if (node.placement) centres.emplace(node.name, node.placement->centre);
  });
  return centres;
}

std::optional<std::array<double, 4>> ends_of(const Arc& arc, const Centres& centres) {
  const auto from = centres.find(arc.from);
  const auto to = centres.find(arc.to);
  if (from == centres.end() || to == centres.end()) return std::nullopt;
  return std::array{from->second.x, from->second.y, to->second.x, to->second.y};
}

/// Where a node would best stand: between its neighbours, downstream of them, or below everything.
QPointF wished_spot(const Model& net, const std::string& name, const Centres& centres) {
  constexpr double kStep = 120;
  QPointF sum;
  int count = 0;
  for (const Arc& arc : net.arcs) {
    const bool is_target = arc.to == name;
    const auto other = centres.find(is_target ? arc.from : arc.to);
    if ((!is_target && arc.from != name) || other == centres.end()) continue;
    sum += QPointF(other->second.x + (is_target ? kStep : -kStep), other->second.y);
    ++count;
  }
  if (count > 0) return sum / count;
  QPointF corner(qInf(), -qInf());
  for (const auto& [other, centre] : centres) {
    corner = {std::min(corner.x(), centre.x), std::max(corner.y(), centre.y + kStep)};
  }
  return corner;
}

bool is_free_spot(QPointF spot, const Model& net, const Centres& centres) {
  constexpr double kFromNodes = 90;
  constexpr double kFromArcs = 35;
  for (const auto& [name, centre] : centres) {
    if (std::hypot(centre.x - spot.x(), centre.y - spot.y()) < kFromNodes) return false;
  }
  return std::ranges::none_of(net.arcs, [&](const Arc& arc) {
    const auto ends = ends_of(arc, centres);
    if (!ends) return false;
    QLineF segment({}, {(*ends)[0], (*ends)[1]});
    const auto passes_on_way_to = [&](Point next) {
      segment = {segment.p2(), {next.x, next.y}};
      return distance_to(segment, spot) < kFromArcs;
    };
    return std::ranges::any_of(arc.bends, passes_on_way_to) ||
           passes_on_way_to({(*ends)[2], (*ends)[3]});
  });
}

Point free_spot_near(QPointF wish, const Model& net, const Centres& centres) {
  constexpr int kRings = 12;
  constexpr double kRingStep = 50;
  const auto on_grid = [](QPointF at) {
    return Point{10 * std::round(at.x() / 10), 10 * std::round(at.y() / 10)};
  };
  for (int ring = 0; ring < kRings; ++ring) {
    for (const int angle : {270, 90, 0, 180, 315, 45, 225, 135}) {
      const QPointF spot = wish + QLineF::fromPolar(ring * kRingStep, angle).p2();
      if (is_free_spot(spot, net, centres)) return on_grid(spot);
    }
  }
  return on_grid(wished_spot({}, {}, centres));
}

}  // namespace

void LayoutMemory::remember(const Model& net, const Model& laid_out) {
  const auto keep = [&](const auto& nodes, const auto& placed) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!nodes[i].placement) placements_[nodes[i].name] = *placed[i].placement;
    }
  };
  keep(net.places, laid_out.places);
  keep(net.events, laid_out.events);
  const Centres centres = centres_of(laid_out);
  for (std::size_t i = 0; i < net.arcs.size(); ++i) {
    const Arc& arc = laid_out.arcs[i];
    const auto ends = ends_of(arc, centres);
    if (ends && arc.bends != net.arcs[i].bends) bends_[*ends] = arc.bends;
  }
}

Model LayoutMemory::recall(Model net, const Model& shown) const {
  const Centres given = centres_of(net);
  const auto restore = [&](auto& nodes, const auto& before) {
    std::size_t renamed = 0;
    for (std::size_t i = 0; i < nodes.size() && nodes.size() == before.size(); ++i) {
      renamed += nodes[i].name != before[i].name ? 1 : 0;
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i].placement) continue;
      auto kept = placements_.find(renamed == 1 ? before[i].name : nodes[i].name);
      if (kept == placements_.end()) kept = placements_.find(nodes[i].name);
      if (kept != placements_.end()) nodes[i].placement = kept->second;
    }
  };
  restore(net.places, shown.places);
  restore(net.events, shown.events);
  const Centres centres = centres_of(net);
  for (Arc& arc : net.arcs) {
    if (!arc.bends.empty() || given.contains(arc.from) || given.contains(arc.to)) continue;
    const auto ends = ends_of(arc, centres);
    if (ends && bends_.contains(*ends)) arc.bends = bends_.at(*ends);
  }
  return net;
}

bool place_newcomers(Model& net) {
  constexpr std::size_t kMostNewcomers = 8;
  std::vector<std::pair<std::string, std::optional<Placement>*>> loose;
  for_each_model_node(net, [&](auto& node) {
    if (!node.placement) loose.emplace_back(node.name, &node.placement);
  });
  if (loose.empty()) return true;
  Centres centres = centres_of(net);
  if (centres.empty() || loose.size() > kMostNewcomers) return false;
  while (!loose.empty()) {
    auto next = std::ranges::find_if(loose, [&](const auto& node) {
      return std::ranges::any_of(net.arcs, [&](const Arc& arc) {
        return (arc.from == node.first && centres.contains(arc.to)) ||
               (arc.to == node.first && centres.contains(arc.from));
      });
    });
    if (next == loose.end()) next = loose.begin();
    const Point centre = free_spot_near(wished_spot(net, next->first, centres), net, centres);
    next->second->emplace().centre = centre;
    centres.emplace(next->first, centre);
    loose.erase(next);
  }
  return true;
}

}  // namespace sojourn
