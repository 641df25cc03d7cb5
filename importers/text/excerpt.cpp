#include "importers/text/excerpt.h"

#include <algorithm>
#include <array>

#include "solver/expression/names.h"

namespace sojourn {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSpaces = {" "sv,      "\t"sv,     "\n"sv,     "\f"sv,     "\u00a0"sv,
                                "\u2009"sv, "\u200b"sv, "\u202f"sv, "\u3000"sv, "\ufeff"sv};

std::size_t leading_space(std::string_view text) {
  const auto* found = std::ranges::find_if(kSpaces, [&](auto s) { return text.starts_with(s); });
  return found == kSpaces.end() ? 0 : found->size();
}

std::size_t trailing_space(std::string_view text) {
  const auto* found = std::ranges::find_if(kSpaces, [&](auto s) { return text.ends_with(s); });
  return found == kSpaces.end() ? 0 : found->size();
}

std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  for (const char c : text) {
    const bool ascii =
        (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
    const bool other =
        static_cast<unsigned char>(c) >= 0x80 && leading_space(text.substr(length)) == 0;
    if (!ascii && !other) break;
    ++length;
  }
  return length;
}

}  // namespace

SourceLocation location_after(SourceLocation start, std::string_view text) {
  for (const char c : text) {
    if (c == '\n') {
      ++start.line;
      start.column = 1;
    } else if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80U) {
      ++start.column;
    }
  }
  return start;
}

Excerpt Excerpt::from(std::size_t offset) const {
  offset = std::min(offset, text.size());
  return {text.substr(offset), location_after(where, text.substr(0, offset))};
}

Excerpt Excerpt::trimmed() const {
  std::size_t start = 0;
  while (const std::size_t length = leading_space(text.substr(start))) start += length;
  Excerpt result = from(start);
  while (const std::size_t length = trailing_space(result.text)) result.text.remove_suffix(length);
  return result;
}

bool Excerpt::accept(std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  take(prefix.size());
  return true;
}

bool Excerpt::accept_word(std::string_view word) {
  if (!same_keyword(text.substr(0, word_length(text.substr(0, word.size() + 3))), word)) {
    return false;
  }
  take(word.size());
  return true;
}

std::string_view Excerpt::take_word() {
  return take(word_length(text));
}

std::string_view Excerpt::take(std::size_t count) {
  const std::string_view taken = text.substr(0, count);
  *this = from(count).trimmed();
  return taken;
}

}  // namespace sojourn
