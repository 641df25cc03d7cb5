#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/statechart.h"

namespace sojourn::uml {

inline constexpr std::size_t kMaxPlantUmlBytes = std::size_t{2} << 20U;

/// Whether a line starts with `@startuml` or with an arrow from `[*]`.
bool is_plantuml(std::string_view text);

/// Reads a PlantUML state diagram. `machine` chooses among several by name, or by number from 1.
/// Throws ModelError with the faults of all lines, and UsageError if the choice fits none.
Statechart read_plantuml(std::string_view text, const std::string& file, const std::string& machine,
                         std::vector<Diagnostic>& warnings);

}  // namespace sojourn::uml
