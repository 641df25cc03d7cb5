#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/text/excerpt.h"

namespace sojourn::uml {

/// One `@startuml` of a file.
struct PlantUmlDiagram {
  std::string name;
  SourceLocation where;
  /// Trimmed, and only those that say something about the machine.
  std::vector<Excerpt> lines;
};

/// The text with spaces in place of its `/' ... '/` comments, so that nothing moves. Throws
/// ModelError if one is not closed.
std::string without_block_comments(std::string_view text, const std::string& file);

/// The diagrams of such a text, without comments, notes and styling. A text without `@startuml`
/// is one diagram. Throws ModelError for a diagram, a note or a block that is not closed.
std::vector<PlantUmlDiagram> split_diagrams(std::string_view text, const std::string& file);

/// The label with spaces in place of its line breaks and markup, so that no column moves.
std::string without_markup(std::string_view label);

/// The label as a drawing shows it: no markup, and single spaces.
std::string plain_text(std::string_view label);

}  // namespace sojourn::uml
