#include "solver/statespace/growth.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace sojourn {

std::string describe_growth(const System& system, const PackedStates& states) {
  constexpr std::size_t kSamples = 2'000'000;
  constexpr std::size_t kMostNamed = 8;
  const std::size_t slots = system.slot_names().size();
  std::vector<std::int64_t> early(slots);
  std::vector<std::int64_t> late(slots);
  std::vector<std::int32_t> state(states.slots());
  for (std::size_t id = 0; id < states.size(); id += 1 + states.size() / kSamples) {
    states.unpack(id, state);
    std::vector<std::int64_t>& extreme = id < states.size() / 4 ? early : late;
    for (std::size_t i = 0; i < slots; ++i) {
      if (std::abs(std::int64_t{state[i]}) > std::abs(extreme[i])) extreme[i] = state[i];
    }
  }
  std::vector<std::size_t> growing;
  for (std::size_t i = 0; i < slots; ++i) {
    if (std::abs(late[i]) > std::abs(early[i])) growing.push_back(i);
  }
  if (growing.empty()) return "No place or variable is still growing: the model may just be large.";
  std::ranges::stable_sort(growing, std::greater(),
                           [&](std::size_t i) { return std::abs(late[i]); });
  growing.resize(std::min(growing.size(), kMostNamed));
  std::string list;
  for (const std::size_t i : growing) {
    list +=
        fmt::format("{}`{}` (at {})", list.empty() ? "" : ", ", system.slot_names()[i], late[i]);
  }
  return fmt::format(
      "Still growing: {}. If that has no end, bound it with a guard or an inhibitor arc.", list);
}

}  // namespace sojourn
