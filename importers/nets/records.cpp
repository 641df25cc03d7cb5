#include "importers/nets/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/nets/dialect.h"
#include "importers/text/xml.h"

namespace sojourn::nets {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

}  // namespace

Records::Records(std::string_view text, std::string file, std::string_view comment)
    : text_(with_plain_spaces(text)),
      rest_(text_),
      file_(std::move(file)),
      comment_(comment),
      line_(0) {
  take(0);
  ++line_;
}

std::string_view Records::take(std::size_t bytes) {
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(taken.size());
  last_line_ = line_;
  while (!rest_.empty()) {
    if (kBlanks.find(rest_.front()) != std::string_view::npos) {
      line_ += rest_.front() == '\n' ? 1 : 0;
      rest_.remove_prefix(1);
    } else if (!comment_.empty() && rest_.starts_with(comment_)) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else {
      break;
    }
  }
  return taken;
}

std::string_view Records::peek() const {
  return rest_.substr(0, rest_.find_first_of(kBlanks));
}

std::string Records::word(std::string_view what) {
  if (at_end()) fail_expecting(what);
  return std::string(take(peek().size()));
}

Formula Records::formula(std::string_view what) {
  const SourceLocation start = where();
  return Formula(word(what), start);
}

double Records::number(std::string_view what) {
  const std::optional<double> value = parse_decimal(peek());
  if (!value) fail_expecting(what);
  take(peek().size());
  return *value;
}

int Records::integer(std::string_view what) {
  constexpr double kLargest = 2e9;
  const double value = parse_decimal(peek()).value_or(NAN);
  if (value != std::floor(value) || std::abs(value) > kLargest) fail_expecting(what);
  return static_cast<int>(number(what));
}

std::size_t Records::count(std::string_view what) {
  const double value = parse_decimal(peek()).value_or(0);
  if (value < 0) fail_expecting(what);
  if (value > static_cast<double>(rest_.size())) {
    throw ModelError(where(), fmt::format("{} is {}, but the file ends long before", what, value));
  }
  return static_cast<std::size_t>(integer(what));
}

Point Records::point() {
  const double x = number("a coordinate");
  return {x, number("a coordinate")};
}

std::string Records::rest_of_line() {
  return is_on_line() ? line() : std::string();
}

std::string Records::line() {
  const std::string_view text = take(rest_.find('\n'));
  return std::string(text.substr(0, text.find_last_not_of(kBlanks) + 1));
}

void Records::fail_expecting(std::string_view what) const {
  if (at_end()) throw ModelError(where(), fmt::format("the file ends where {} should come", what));
  throw ModelError(where(), fmt::format("expected {}, found `{}`", what, peek()));
}

}  // namespace sojourn::nets
