#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "solver/expression/syntax.h"

namespace sojourn {

/// The location just after `text`, which starts at `start`.
SourceLocation location_after(SourceLocation start, std::string_view text);

/// A piece of a file's UTF-8 text that knows where it stands.
struct Excerpt {
  std::string_view text;
  SourceLocation where;

  [[nodiscard]] bool empty() const { return text.empty(); }
  [[nodiscard]] Excerpt from(std::size_t offset) const;
  [[nodiscard]] Excerpt first(std::size_t count) const { return {text.substr(0, count), where}; }
  /// Without white space at either end, no-break spaces included.
  [[nodiscard]] Excerpt trimmed() const;
  [[nodiscard]] Formula formula() const { return Formula(std::string(text), where); }

  /// Drops the prefix and the white space after it, if it is there.
  bool accept(std::string_view prefix);
  /// As accept(), for a whole word in any case.
  bool accept_word(std::string_view word);
  /// Takes the letters, digits and underscores at the start, and drops the white space after them.
  std::string_view take_word();
  /// Takes so many bytes, and drops the white space after them.
  std::string_view take(std::size_t count);
};

}  // namespace sojourn
