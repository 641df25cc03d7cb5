#pragma once

#include "importers/uml/machine.h"
#include "importers/uml/plantuml_lines.h"

namespace sojourn::uml {

/// Whether the diagram is an activity, with `start` and `:action;` or in the older form with `(*)`.
bool is_plantuml_activity(const PlantUmlDiagram& diagram);

/// Adds its nodes and edges to the machine. Throws ModelError.
void read_plantuml_activity(const PlantUmlDiagram& diagram, Machine& machine);

/// The same for the older form, which read_plantuml_activity() hands on.
void read_arrow_activity(const PlantUmlDiagram& diagram, Machine& machine);

/// The lane of that name, made if need be.
int lane_of(Machine& machine, std::string_view name, const SourceLocation& where);

}  // namespace sojourn::uml
