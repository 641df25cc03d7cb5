#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/text/excerpt.h"

namespace sojourn::uml {

/// One `@startuml` or `stateDiagram` of a file.
struct PlantUmlDiagram {
  struct Note {
    std::string text;
    SourceLocation where;
    std::string subject;
    int last_line = 0;
  };

  /// Reads what follows the word `note`, and returns whether its text is on the lines below.
  bool start_note(Excerpt rest);
  void add_to_note(const Excerpt& line);

  std::string name;
  SourceLocation where;
  /// Trimmed, and only those that say something about the machine.
  std::vector<Excerpt> lines;
  std::vector<Note> notes;
  std::vector<Excerpt> directives;  ///< `!include` and the like, which may hide states.
  bool is_mermaid = false;
};

/// The lines that are not blank, trimmed.
std::vector<Excerpt> lines_of(std::string_view text, const std::string& file);

/// The offset of the `:` with which a line starts an action of an activity, or npos.
std::size_t action_start(std::string_view line);
/// Whether an action's text ends with this line. Its first may also end in a sign of SDL.
bool ends_action(std::string_view line, bool is_first);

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
