#include "solver/study/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solver/expression/lexer.h"
#include "solver/statespace/graph_cache.h"

namespace sojourn {
namespace {

double take_number(Lexer& lexer) {
  const bool negative = lexer.accept("-");
  if (!negative) lexer.accept("+");
  if (lexer.peek().kind != Token::Kind::Number) lexer.fail_expecting("a number");
  return negative ? -lexer.next().number : lexer.next().number;
}

/// 0.2 + 0.4 is not the 0.6 that the user would have typed; 15 digits of the range's size are.
double tidy(double value, double size) {
  if (std::abs(value) < 1e-15 * size) return 0;
  const int digits =
      14 - static_cast<int>(std::floor(std::log10(size)) - std::floor(std::log10(std::abs(value))));
  return to_digits(value, std::clamp(digits, 0, 14) + 1);
}

[[noreturn]] void refuse_count() {
  throw UsageError(fmt::format("a range may have at most {} values", kMaxSweepPoints));
}

void append_range(double from, double to, double step, std::vector<double>& values) {
  const double steps = from == to ? 0 : (to - from) / step;
  if (step == 0 || !(steps >= 0))
    throw UsageError(fmt::format("a step of {} never leads from {} to {}", step, from, to));
  if (steps + static_cast<double>(values.size()) >= kMaxSweepPoints) refuse_count();
  values.push_back(from);
  const auto count = static_cast<std::size_t>(steps + 1e-9);
  for (std::size_t i = 1; i <= count; ++i) {
    values.push_back(
        tidy(from + static_cast<double>(i) * step, std::max(std::abs(from), std::abs(to))));
  }
}

/// Runs a reader over the whole text, and words its faults as those of a call.
template <typename Read>
auto read_all(std::string_view text, std::string_view form, const Read& read) {
  try {
    Lexer lexer(text, {});
    auto result = read(lexer);
    if (lexer.peek().kind != Token::Kind::End) lexer.fail_expecting("`,`");
    return result;
  } catch (const ModelError& error) {
    throw UsageError(fmt::format("cannot read `{}`: {}; write {}", text, error.what(), form));
  }
}

}  // namespace

std::vector<double> parse_values(std::string_view text) {
  return read_all(
      text, "a number, from:to[:step], from:to points N [log], or several with commas between",
      [](Lexer& lexer) {
        std::vector<double> values;
        do {
          const double from = take_number(lexer);
          const double to = lexer.accept(":") ? take_number(lexer) : from;
          if (lexer.peek().is_keyword("POINTS")) {
            lexer.next();
            const double count = take_number(lexer);
            const bool logarithmic = lexer.peek().is_keyword("LOG");
            if (logarithmic) lexer.next();
            const std::vector<double> more = spread_values(from, to, count, logarithmic);
            values.insert(values.end(), more.begin(), more.end());
            if (values.size() > kMaxSweepPoints) refuse_count();
            continue;
          }
          append_range(from, to, lexer.accept(":") ? take_number(lexer) : (to < from ? -1 : 1),
                       values);
        } while (lexer.accept(","));
        return values;
      });
}

Start parse_start(std::string_view text) {
  return read_all(text, "[WEIGHT:] NAME=VALUE, NAME=VALUE", [](Lexer& lexer) {
    Start start;
    if (lexer.peek().kind == Token::Kind::Number) {
      start.weight = take_number(lexer);
      lexer.expect(":");
      if (lexer.peek().kind == Token::Kind::End) return start;
    }
    do {
      std::string name;
      do {
        if (!lexer.peek().is_name()) lexer.fail_expecting("a name");
        name += (name.empty() ? "" : ".") + lexer.next().text;
      } while (lexer.accept("."));
      start.changes.push_back({name, lexer.accept("=") ? take_number(lexer) : 1});
    } while (lexer.accept(","));
    return start;
  });
}

std::vector<double> stepped_values(double from, double to, double step) {
  std::vector<double> values;
  append_range(from, to, step, values);
  return values;
}

std::vector<double> spread_values(double from, double to, double count, bool logarithmic) {
  if (!(count >= 2) || count != std::floor(count))
    throw UsageError(fmt::format("a range has a whole number of points from 2 up, not {}", count));
  if (count > kMaxSweepPoints) refuse_count();
  if (logarithmic && !(from > 0 && to > 0))
    throw UsageError("a logarithmic range needs two positive ends");
  if (!std::isfinite(logarithmic ? to / from : to - from))
    throw UsageError("the range is too wide");
  std::vector<double> values{from};
  for (int i = 1; i + 1 < count; ++i) {
    const auto at = [&](int index) {
      const double share = index / (count - 1);
      return logarithmic ? from * std::pow(to / from, share) : std::lerp(from, to, share);
    };
    // Digits that move a point by under a thousandth of the spacing only clutter a table.
    const double value = at(i);
    const double size = std::abs(value) / std::abs(at(i + 1) - value);
    const double digits = std::clamp(std::ceil(std::log10(size)) + 4, 4.0, 15.0);
    values.push_back(size < 1e-9 ? 0 : to_digits(value, size > 0 ? static_cast<int>(digits) : 15));
  }
  values.push_back(to);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

double to_digits(double value, int digits) {
  const std::string text = fmt::format("{:.{}e}", value, digits - 1);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

void assign(Settings& set, const Setting& setting) {
  std::erase_if(set, [&](const Setting& other) { return other.name == setting.name; });
  set.push_back(setting);
}

std::string describe(const Settings& set) {
  std::string text;
  for (const auto& [name, value] : set)
    text += fmt::format("{}{} = {:.10g}", text.empty() ? "" : ", ", name, value);
  return text;
}

const Estimate* SweepPoint::find(std::string_view measure, std::size_t time) const {
  if (time >= analysis.results.size()) return nullptr;
  const std::vector<MeasureResult>& measures = analysis.results[time].measures;
  const auto found = std::ranges::find(measures, measure, &MeasureResult::name);
  return found == measures.end() ? nullptr : &found->estimate;
}

SweepPoint solve_point(const Model& model, const Request& request, const Control& control,
                       GraphCache& cache) {
  using Outcome = SweepPoint::Outcome;
  try {
    return {request.set, Outcome::Solved, {}, analyse(model, request, control, &cache)};
  } catch (const NotConverged& error) {
    return {request.set, Outcome::NotConverged, error.what(), error.best()};
  } catch (const LimitError& error) {
    return {request.set, Outcome::OverLimit, error.what(), {}};
  } catch (const ModelError& error) {
    return {request.set, Outcome::Faulty, error.what(), {}};
  }
}

}  // namespace sojourn
