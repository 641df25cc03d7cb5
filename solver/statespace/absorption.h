#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/statespace/components.h"
#include "solver/statespace/control.h"

namespace sojourn {

struct Branch {
  std::uint32_t target = 0;
  double probability = 0;
};

/// The mean number of visits to each node of a Markov chain in discrete time, given in `visits`
/// what enters from outside. A node without branches absorbs; no other component may be closed.
///
/// Components are taken in topological order. Within one, nodes are eliminated without any
/// subtraction (Grassmann, Taksar and Heyman), so a loop that is left once in 1e12 rounds is exact.
void count_visits(std::span<const std::vector<Branch>> branches, const Components& components,
                  std::span<double> visits, const Control& control);

}  // namespace sojourn
