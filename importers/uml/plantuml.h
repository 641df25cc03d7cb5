#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "importers/format.h"

namespace sojourn::uml {

/// Also of Mermaid.
inline constexpr std::size_t kMaxPlantUmlBytes = std::size_t{2} << 20U;

/// Whether a line starts with `@startuml` or with an arrow from `[*]`.
bool is_plantuml(std::string_view text);

/// Reads a PlantUML state or activity diagram. Throws ModelError with the faults of all lines.
LoadedModel read_plantuml_input(const Input& input);

/// The same for a Mermaid state diagram.
LoadedModel read_mermaid(const Input& input);

/// Only the chart of a PlantUML text.
Statechart read_plantuml(std::string_view text, const std::string& file, const std::string& machine,
                         std::vector<Diagnostic>& warnings);

}  // namespace sojourn::uml
