#pragma once

#include <optional>
#include <string>

#include "solver/model/model.h"
#include "solver/traffic/bmap.h"

namespace sojourn::traffic {

/// Makes the source the arrival process at a place or a timed transition of a net.
///
/// One place holds the source's state as a number of tokens, and there is a transition for each
/// size and next state. A place gets their tokens. A transition becomes immediate and keeps its
/// arcs, guard and measures: it fires once for each token, and a token that finds it disabled is
/// lost. A packet is one token or, with a `cell`, its size in cells, rounded.
///
/// Returns the name of the transition that counts the losses, or "". Throws UsageError if the net
/// has no such target.
std::string insert_arrivals(Model& net, const Source& source, const std::string& target,
                            std::optional<double> cell = std::nullopt);

/// Whether the gaps are independent, so that they can be a transition's delay.
bool is_delay(const Source& source);

/// Gives a transition the source's gap as its delay. Throws UsageError if either is unfit.
void insert_delay(Model& net, const Source& source, const std::string& transition);

/// The length that a cell has in queue_for(); none for a source with one size.
std::optional<double> usual_cell(const Source& source);

/// A BMAP/D/1/K queue that the source feeds, with parameters for K and the load.
Model queue_for(const Source& source);

}  // namespace sojourn::traffic
