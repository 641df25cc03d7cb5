#pragma once

#include <optional>
#include <vector>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// An order in which to eliminate a chain's states, and the entries that this fills in.
struct EliminationPlan {
  std::vector<std::uint32_t> order;
  /// By position in the order: row i of the lower factor has the columns lower[first[i]] up to
  /// lower[first[i + 1]], ascending. The upper factor has the transposed pattern.
  std::vector<std::uint64_t> first;
  std::vector<std::uint32_t> lower;
  double operations = 0;
};

/// Plans in the reverse of the states' own order, which is banded for a breadth-first numbering,
/// or else by approximate minimum degree. Gives nothing if both need more multiplications than
/// `budget`, or more memory than there is.
std::optional<EliminationPlan> plan_elimination(const SparseRows& rates, double budget,
                                                const Control& control = {});

}  // namespace sojourn
