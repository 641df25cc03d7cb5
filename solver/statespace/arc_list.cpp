#include "solver/statespace/arc_list.h"

#include <fmt/core.h>

#include <bit>
#include <limits>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/memory.h"

namespace sojourn {

void ArcList::make_room(std::size_t size, GraphArc largest) {
  constexpr std::size_t kMostArcs = std::numeric_limits<std::uint32_t>::max();
  if (size > kMostArcs) throw LimitError(fmt::format("the graph has more than {} arcs", kMostArcs));
  largest_ = {std::max(largest_.target, largest.target), std::max(largest_.label, largest.label)};
  const auto label_bits = static_cast<unsigned>(std::bit_width(largest_.label));
  const auto target_bits = static_cast<unsigned>(std::bit_width(largest_.target | 1U));
  const unsigned wanted = label_bits + target_bits > 32 ? kWideLabelBits : label_bits;
  if (wanted != label_bits_) {
    const Words<std::uint32_t> old{narrow_.data(), std::exchange(label_bits_, wanted)};
    if (is_wide()) {
      if (!fits_in_memory(2 * static_cast<double>(narrow_.bytes()))) throw std::bad_alloc();
      wide_.grow(narrow_.size());
    }
    for (std::size_t i = 0; i < narrow_.size(); ++i) set(i, old[i]);
    if (is_wide()) narrow_ = {};
  }
  if (is_wide()) {
    wide_.grow(size);
  } else {
    narrow_.grow(size);
  }
}

}  // namespace sojourn
