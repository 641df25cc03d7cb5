#pragma once

#include <string>

#include "solver/model/model.h"
#include "solver/statespace/chart/remarks.h"

namespace sojourn::chart {

/// The model's chart with names (elements.h), and changed as its BIND statements say. Its vertices
/// keep their indices. What the diagram has that cannot be given a meaning is a fault, unless it
/// is ignored, and a statement that matches nothing is a warning.
Statechart bind_chart(const Model& model, Remarks& remarks);

/// The statements of the timing that match nothing in the diagram.
std::vector<const Binding*> unmatched_bindings(const Model& model);

/// The model's statement about the element, of any kind; null if there is none.
const Binding* binding_of(const Model& model, const std::string& element);

}  // namespace sojourn::chart
