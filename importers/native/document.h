#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/model/model.h"

namespace sojourn::native {

inline constexpr int kFormatVersion = 1;

/// The kinds of statement, in the order in which a new file has them. Each of those from Parameter
/// to Note fills one list of the model, in the order of the file.
enum class Section : std::uint8_t {
  Format,
  Diagram,
  Parameter,
  Balance,
  Function,
  Variable,
  Place,
  Event,
  Binding,
  Arc,
  Measure,
  Slider,
  Study,
  Note,
  Position,
  Bend,
};

/// Where one part of a statement stands in the text, in bytes. A clause not given is all zero.
struct Span {
  std::size_t lead = 0;  ///< Of the word that introduces a clause; else as `begin`.
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] bool given() const { return end > 0; }
};

struct Statement {
  Section section = Section::Format;
  std::size_t begin = 0;
  std::size_t end = 0;             ///< Just after the last `;`.
  std::vector<Span> parts;         ///< One for each part of its Phrase.
  bool has_bare_priority = false;  ///< `IMM name weight; priority;`
};

/// A `.sjn` file as read: the model, and what saving needs in order to change little.
struct Document {
  Model model;
  std::vector<Statement> statements;
  std::vector<int> position_statements;  ///< For each place, then each event; -1 for none.
  std::vector<int> bend_statements;      ///< For each arc; -1 for none.
  std::vector<Diagnostic> warnings;
};

}  // namespace sojourn::native
