#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/statechart.h"

// Small jobs on the free text of a diagram.
namespace sojourn::uml {

inline constexpr std::size_t kNowhere = std::string_view::npos;
inline constexpr int kNone = Statechart::kNone;

/// On one line, with single spaces and none at the ends.
std::string one_line(std::string_view text);
std::string_view trim(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Whether the word is among them, in any case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

/// The offset of the first of the characters outside round brackets and quotes, or the size.
std::size_t find_outside(std::string_view text, std::string_view characters);
/// The trimmed pieces between separators that stand outside all brackets and double quotes.
std::vector<std::string_view> split_outside(std::string_view text, char separator);
/// The words between white space.
std::vector<std::string_view> words_of(std::string_view text);
/// All numbers in a text such as `10, 20; 30:-40`.
std::vector<double> numbers_in(std::string_view text);

/// `name(inside)`, where the brackets span all the rest. The name may be empty.
struct Bracketed {
  std::string_view name;
  std::string_view inside;
};
std::optional<Bracketed> bracketed(std::string_view text);

/// Whether the text is one whole expression of the model language.
bool is_expression(std::string_view text);

/// Adds a warning, unless there are many already or one that says the same.
void warn(std::vector<Diagnostic>& warnings, const SourceLocation& where, std::string message);

}  // namespace sojourn::uml
