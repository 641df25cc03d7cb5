#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/uml/plantuml_lines.h"

namespace sojourn::uml {

/// Whether a line is `stateDiagram` or `stateDiagram-v2`, in a file of its own or in Markdown.
bool is_mermaid(std::string_view text);

/// The state diagrams of such a text, without comments, notes and styling. Their lines differ so
/// little from PlantUML's that one parser reads both. Throws ModelError for a note left open.
std::vector<PlantUmlDiagram> split_mermaid(std::string_view text, const std::string& file);

}  // namespace sojourn::uml
