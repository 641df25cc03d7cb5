#pragma once

#include <span>
#include <vector>

#include "solver/engines/gssmc/lattice.h"

namespace sojourn {

/// The terms at ascending times, in one pass over the lattice.
///
/// The solution is smooth between multiples of the grid's unit, and may jump only there. A time
/// between the edges of cells is therefore interpolated from the edges within its own unit. The
/// firing rate of a deterministic event is interpolated from the cells' means, and leaves out the
/// firings that fall on an exact time.
std::vector<Evidence> lattice_transient(Lattice& lattice, const Task& task,
                                        std::span<const double> times);

}  // namespace sojourn
