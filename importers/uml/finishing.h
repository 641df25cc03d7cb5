#pragma once

#include "importers/uml/machine.h"

namespace sojourn::uml {

/// Makes the model of an assembled machine: checks its depth, reads times and probabilities that
/// only the whole chart explains, and adds the statements of its notes and its variables.
/// Throws ModelError.
void finish(Machine machine, LoadedModel& loaded);

/// Adds to a timing what its diagram states, but for the names that the timing defines itself.
void add_stated_timing(Model& timing, const Model& stated);

/// Warnings for the values that both state differently. A saved timing holds a copy of the
/// diagram's, which would otherwise hide a later change to the diagram.
std::vector<Diagnostic> overridden_timing(const Model& timing, const Model& stated);

/// Removes all boxes and lines.
void erase_drawing(Statechart& chart);

}  // namespace sojourn::uml
