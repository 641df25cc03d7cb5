#include "solver/statespace/footprint.h"

#include <set>

namespace sojourn {
namespace {

/// `followers` are, for each slot, the events that read it and are immediate or have a clock.
std::optional<std::vector<std::uint32_t>> slots_touched(
    const System& system, const std::vector<std::vector<EventId>>& followers, EventId first) {
  // More would not fit a key of 64 bits.
  constexpr std::size_t kMostSlots = 64;
  const std::vector<TransitionShape>& shapes = *system.shapes();
  std::set<std::uint32_t> slots(shapes[first].reads.begin(), shapes[first].reads.end());
  std::set<EventId> seen{first};
  for (std::vector<EventId> firing{first}; !firing.empty();) {
    const TransitionShape& shape = shapes[firing.back()];
    firing.pop_back();
    if (!shape.is_plain) return std::nullopt;
    std::vector<TransitionShape::Link> links = shape.inputs;
    links.insert(links.end(), shape.outputs.begin(), shape.outputs.end());
    for (const auto& [written, count] : links) {
      slots.insert(written);
      for (const EventId follower : followers[written]) {
        if (!seen.insert(follower).second) continue;
        slots.insert(shapes[follower].reads.begin(), shapes[follower].reads.end());
        if (!system.events()[follower].has_clock()) firing.push_back(follower);
      }
      if (slots.size() > kMostSlots) return std::nullopt;
    }
  }
  if (slots.size() == followers.size()) return std::nullopt;
  return std::vector(slots.begin(), slots.end());
}

}  // namespace

std::vector<Footprint> find_footprints(const System& system) {
  if (system.shapes() == nullptr) return {};
  const std::vector<TransitionShape>& shapes = *system.shapes();
  std::vector<std::vector<EventId>> followers(system.slot_names().size());
  for (EventId event = 0; event < shapes.size(); ++event) {
    if (system.events()[event].timing == Timing::Exponential) continue;
    for (const std::uint32_t slot : shapes[event].reads) followers[slot].push_back(event);
  }
  std::vector<Footprint> footprints;
  for (EventId event = 0; event < shapes.size(); ++event) {
    if (system.events()[event].timing == Timing::Immediate) continue;
    Footprint footprint{event, {}, slots_touched(system, followers, event)};
    for (const TransitionShape::Link& input : shapes[event].inputs) {
      if (input.count > 0) footprint.needs = input.slot;
    }
    footprints.push_back(std::move(footprint));
  }
  return footprints;
}

}  // namespace sojourn
