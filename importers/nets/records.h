#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "solver/expression/syntax.h"
#include "solver/model/geometry.h"

namespace sojourn::nets {

/// Reads a text format word by word. What is missing or faulty throws a ModelError with its line.
class Records {
 public:
  /// `comment` starts a line that is skipped; "" for none.
  Records(std::string_view text, std::string file, std::string_view comment = {});
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;
  ~Records() = default;

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  /// Of the next word.
  [[nodiscard]] SourceLocation where() const { return {file_, line_}; }
  [[nodiscard]] std::string_view peek() const;
  /// Whether the next word is on the same line as the last one taken.
  [[nodiscard]] bool is_on_line() const { return !at_end() && line_ == last_line_; }

  std::string word(std::string_view what);
  Formula formula(std::string_view what);
  double number(std::string_view what);
  int integer(std::string_view what);
  /// A whole number from 0 up that the rest of the text could hold so many records for.
  std::size_t count(std::string_view what);
  Point point();
  /// What is left of the line of the last word taken.
  std::string rest_of_line();
  /// The next word and the rest of its line.
  std::string line();

  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::string_view take(std::size_t bytes);

  std::string text_;
  std::string_view rest_;  ///< Starts at a word.
  std::string file_;
  std::string_view comment_;
  int line_ = 1;
  int last_line_ = 0;
};

}  // namespace sojourn::nets
