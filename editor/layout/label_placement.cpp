#include "editor/layout/label_placement.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

namespace sojourn {
namespace {

/// The sides of a node that arcs touch.
struct BusySides {
  Point centre;
  bool below = false;
  bool above = false;
  bool left = false;
  bool right = false;

  void add_arc_towards(Point point) {
    const double dx = point.x - centre.x;
    const double dy = point.y - centre.y;
    // A label is wide, so a fairly slanted arc still crosses it.
    if (std::abs(dx) < 0.9 * std::abs(dy)) {
      (dy > 0 ? below : above) = true;
    } else {
      (dx > 0 ? right : left) = true;
    }
  }
};

/// `gap` is from the node's centre down to the usual spot, and `height` is the label's.
Point label_offset(const BusySides& busy, std::size_t letters, double gap, double height) {
  constexpr double kSideGap = 26;
  constexpr double kLetterWidth = 7.5;
  if (!busy.below) return {};
  if (!busy.above) return {0, -2 * gap - height};
  const double aside = std::round(kSideGap + kLetterWidth * static_cast<double>(letters) / 2);
  if (busy.left && busy.right) return {aside - 12, -4};
  return {busy.right ? -aside : aside, -gap - height / 2};
}

}  // namespace

void move_labels_off_arcs(Model& net, const std::set<std::string>& nodes) {
  std::map<std::string_view, BusySides> sides;
  for (const Place& place : net.places)
    sides.emplace(place.name, BusySides{place.placement->centre});
  for (const Event& event : net.events)
    sides.emplace(event.name, BusySides{event.placement->centre});
  for (const Arc& arc : net.arcs) {
    if (!sides.contains(arc.from) || !sides.contains(arc.to)) continue;
    BusySides& from = sides[arc.from];
    BusySides& to = sides[arc.to];
    from.add_arc_towards(arc.bends.empty() ? to.centre : arc.bends.front());
    to.add_arc_towards(arc.bends.empty() ? from.centre : arc.bends.back());
  }
  const auto move_label = [&](auto& node, double height) {
    Placement& placement = *node.placement;
    if (!nodes.contains(node.name) || placement.label != Point{}) return;
    const std::size_t letters = std::min<std::size_t>(node.name.size(), 32);
    const double gap = placement.rotation == 90 ? 11 : 23;
    placement.label = label_offset(sides[node.name], letters, gap, height);
  };
  for (Place& place : net.places) move_label(place, 16);
  for (Event& event : net.events) move_label(event, event.timing == Timing::Immediate ? 18 : 30);
}

}  // namespace sojourn
