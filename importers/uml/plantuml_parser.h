#pragma once

#include <vector>

#include "importers/uml/outline.h"
#include "importers/uml/plantuml_lines.h"

namespace sojourn::uml {

/// Reads the states, arrows and descriptions of a diagram. Throws ModelError with the faults of
/// all lines.
Outline parse_plantuml(const PlantUmlDiagram& diagram, std::vector<Diagnostic>& warnings);

}  // namespace sojourn::uml
