#pragma once

#include "solver/engines/embedded/embedded_chain.h"
#include "solver/engines/gssmc/lattice.h"

namespace sojourn {

/// The steady state on one lattice.
///
/// Taking the configurations in the order of their oldest clock's age carries probability through
/// that clock's whole life for the price of one cell. What is left to iterate on is only the
/// probability at the moments when that age falls: an embedded chain, one dimension smaller.
Evidence lattice_steady(Lattice& lattice, const Task& task, Lessons& lessons);

}  // namespace sojourn
