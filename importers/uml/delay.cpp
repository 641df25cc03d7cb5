#include "importers/uml/delay.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/uml/label.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Duration = Statechart::Duration;

struct Unit {
  std::string_view names;  ///< Each between spaces.
  std::string_view scale;
};

constexpr std::array<Unit, 8> kUnits = {{
    {" ns nanosecond nanoseconds ", " / 1e9"},
    {" us \u00b5s \u03bcs usec microsecond microseconds ", " / 1e6"},
    {" ms msec msecs millis millisec millisecond milliseconds ", " / 1000"},
    {" s sec secs second seconds \u79d2 ", ""},
    {" min mins minute minutes \u5206 ", " * 60"},
    {" h hr hrs hour hours \u6642\u9593 ", " * 3600"},
    {" d day days \u65e5 ", " * 86400"},
    {" week weeks ", " * 604800"},
}};

/// Words that say no more than that time passes.
bool is_filler(std::string_view text) {
  return std::ranges::all_of(words_of(text), [](std::string_view word) {
    return is_one_of(word, {"after", "timeout", "time", "out", "timer", "wait", "delay", "every",
                            "elapsed", "passed", "expired", "later", "of", "for"});
  });
}

}  // namespace

std::optional<std::string_view> unit_scale(std::string_view unit) {
  if (unit.empty() || unit.find(' ') != std::string_view::npos) return std::nullopt;
  std::string word = fmt::format(" {} ", unit);
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  for (const Unit& known : kUnits) {
    if (known.names.find(word) != std::string_view::npos) return known.scale;
  }
  return std::nullopt;
}

Formula scaled(const Formula& value, std::string_view scale) {
  return scale.empty() ? value : wrap("(", value, ")" + std::string(scale));
}

std::optional<Duration> read_distribution(const Formula& text, std::string_view scale) {
  const std::optional<Bracketed> call = bracketed(text.text);
  if (!call) return std::nullopt;
  const std::vector<std::string_view> given = split_outside(call->inside, ',');
  const auto time = [&](std::size_t i) {
    return scaled(Formula(std::string(given[i])), scale).text;
  };
  const auto rate = [&](std::size_t i) {
    return scale.empty() ? std::string(given[i]) : fmt::format("({}) / (1{})", given[i], scale);
  };
  if (given.size() == 1 && same_keyword(call->name, "exponential")) {
    return Duration{Duration::Kind::Exponential, Formula(rate(0), text.where)};
  }
  if (given.size() != 2) return std::nullopt;
  std::string first(given[0]);
  std::string second = time(1);
  if (same_keyword(call->name, "uniform")) {
    first = time(0);
  } else if (same_keyword(call->name, "erlang")) {
    second = rate(1);
  } else if (same_keyword(call->name, "lognormal")) {
    if (!scale.empty()) first += fmt::format(" + LOG(1{})", scale);
    second = given[1];
  } else if (!is_one_of(call->name, {"weibull", "pareto"})) {
    return std::nullopt;
  }
  return Duration{Duration::Kind::General,
                  Formula(fmt::format("{}({}, {})", call->name, first, second), text.where)};
}

void read_delay(Excerpt text, std::string_view usual_unit, Statechart::Transition& transition,
                std::vector<Diagnostic>& warnings) {
  if (const auto whole = bracketed(text.text); whole && text.text.starts_with('(')) {
    text = text.from(1).first(text.text.rfind(')') - 1);
  }
  Lexer lexer(text.text, text.where);
  const Formula delay = take_formula(lexer, text.text);
  // MARTE writes `(5, ms)`.
  Lexer ahead = lexer;
  ahead.accept(",");
  std::optional<std::string_view> scale;
  if (ahead.peek().kind == Token::Kind::Name) scale = unit_scale(ahead.next().text);
  if (scale) lexer = ahead;
  if (lexer.peek().kind != Token::Kind::End) {
    lexer.fail_expecting(scale ? "the end of the delay after its unit"
                               : "a unit of time (ns, us, ms, s, min, h or d)");
  }
  if (!scale) {
    scale = unit_scale(usual_unit);
    // A name in seconds is the model language's own way, and needs no remark.
    if (!scale->empty() || Lexer(delay.text, {}).peek().kind == Token::Kind::Number) {
      warn(warnings, delay.where,
           fmt::format("the delay `{}` has no unit, and is taken as {}", delay.text, usual_unit));
    }
  }
  transition.duration = read_distribution(delay, *scale);
  if (!transition.duration) transition.after = scaled(delay, *scale);
}

std::optional<Formula> delay_in_prose(std::string_view phrase, const SourceLocation& where) {
  constexpr std::size_t kLongest = 60;
  if (phrase.size() > kLongest) return std::nullopt;
  std::string text = replace_all(replace_all(phrase, "\u7d4c\u904e", " "), "\u5f8c", " ");
  std::ranges::replace_if(
      text, [](char c) { return c == '_' || c == '(' || c == ')' || c == ':'; }, ' ');
  const std::size_t begin = text.find_first_of("0123456789");
  const std::size_t end = text.find_first_not_of("0123456789.", begin);
  if (end == std::string::npos || !is_filler(text.substr(0, begin))) return std::nullopt;
  Excerpt rest = Excerpt{text, {}}.from(end).trimmed();
  const std::optional<std::string_view> scale = unit_scale(rest.take_word());
  const std::string number = text.substr(begin, end - begin);
  if (!scale || !is_filler(rest.text) || !is_expression(number)) return std::nullopt;
  return scaled(Formula(number, where), *scale);
}

}  // namespace sojourn::uml
