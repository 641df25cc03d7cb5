#include "solver/study/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solver/expression/lexer.h"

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
  const std::string text = fmt::format("{:.{}e}", value, std::clamp(digits, 0, 14));
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

void append_range(double from, double to, double step, std::vector<double>& values) {
  const double steps = from == to ? 0 : (to - from) / step;
  if (step == 0 || !(steps >= 0))
    throw UsageError(fmt::format("a step of {} never leads from {} to {}", step, from, to));
  if (steps + static_cast<double>(values.size()) >= kMaxSweepPoints) {
    throw UsageError(fmt::format("a range may have at most {} values", kMaxSweepPoints));
  }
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

}  // namespace

std::vector<double> parse_values(std::string_view text) {
  return read_all(
      text, "a number, from:to[:step], or several with commas between", [](Lexer& lexer) {
        std::vector<double> values;
        do {
          const double from = take_number(lexer);
          const double to = lexer.accept(":") ? take_number(lexer) : from;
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

void sweep(const Model& model, const Request& request, const std::vector<Axis>& axes,
           const std::function<void(const SweepPoint&)>& on_point, const Control& control) {
  Request at_point = request;
  std::size_t count = 1;
  for (const Axis& axis : axes) {
    if (std::ranges::count(axes, axis.parameter, &Axis::parameter) > 1) {
      throw UsageError(fmt::format("`{}` is varied twice", axis.parameter));
    }
    count *= axis.values.size();
    if (count > kMaxSweepPoints)
      throw UsageError(fmt::format("a study may have at most {} points", kMaxSweepPoints));
    std::erase_if(at_point.set,
                  [&](const Setting& setting) { return setting.name == axis.parameter; });
    at_point.set.push_back({axis.parameter, 0});
  }
  GraphCache cache;
  for (std::size_t point = 0; point < count; ++point) {
    std::size_t rest = point;
    auto setting = at_point.set.rbegin();
    for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis, ++setting) {
      setting->value = axis->values[rest % axis->values.size()];
      rest /= axis->values.size();
    }
    const std::string label = fmt::format("Point {} of {}", point + 1, count);
    const double done = static_cast<double>(point) / static_cast<double>(count);
    control.report({label, done});
    const Control inner{control.cancelled, [&](const Progress& now) {
                          control.report({label + ": " + now.activity, done});
                        }};
    on_point(solve_point(model, at_point, inner, cache));
  }
}

}  // namespace sojourn
