#include "solver/statespace/components.h"

namespace sojourn {

std::size_t Components::closed_count() const {
  return static_cast<std::size_t>(std::count(closed.begin(), closed.end(), true));
}

std::vector<std::uint32_t> Components::closed_classes() const {
  std::vector<std::uint32_t> number;
  number.reserve(closed.size());
  std::uint32_t count = 0;
  for (const bool is_closed : closed) number.push_back(is_closed ? count++ : kTransient);
  std::vector<std::uint32_t> classes = of;
  for (std::uint32_t& entry : classes) entry = entry == kUnreached ? kUnreached : number[entry];
  return classes;
}

}  // namespace sojourn
