#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "importers/native/document.h"

namespace sojourn::native {

/// One statement as the writer spells it. Two spellings of a part are equal only if they mean the
/// same, so comparing phrases tells what an edit has changed.
struct Phrase {
  struct Part {
    std::string text;             ///< Empty for a clause not given.
    std::string_view lead = " ";  ///< What comes before the text, such as " GUARD ".
    bool is_clause = false;
    bool operator==(const Part&) const = default;
  };

  Section section = Section::Format;
  std::vector<Part> parts;  ///< The keyword first, the clauses last.
  /// The Origin::statement of the item; for geometry, that of its node or arc.
  int origin = -1;
  /// For geometry, the index of its node (places, then events) or arc.
  std::size_t item = 0;

  /// The statement with its `;`.
  [[nodiscard]] std::string text() const;
};

/// All statements of a model, by section. Neighbouring arcs of one origin form a chain if they can.
std::vector<Phrase> phrases_of(const Model& model);

}  // namespace sojourn::native
