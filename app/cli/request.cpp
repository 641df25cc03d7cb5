#include "app/cli/request.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "importers/text/excerpt.h"
#include "solver/engines/engine.h"
#include "solver/expression/names.h"
#include "solver/study/study_text.h"

namespace sojourn::cli {
namespace {

struct Assignment {
  std::string name;
  Excerpt value;
};

/// Splits `NAME=VALUE`. The name may be quoted, and needs no quotes for a space or a hyphen.
Assignment split(const std::string& flag, const std::string& text, std::string_view example) {
  const Excerpt whole{text, {flag, 1, 1}};
  const Token first = Lexer(text, {}).peek();
  const bool is_quoted = first.kind == Token::Kind::QuotedName;
  const std::size_t equals = text.find('=', is_quoted ? first.end : 0);
  const std::string name = is_quoted ? first.text : std::string(whole.first(equals).trimmed().text);
  if (equals == std::string::npos || name.empty() ||
      (!is_quoted && name.find_first_of("{(<>!") != std::string::npos)) {
    throw UsageError(fmt::format("cannot read `{0} {1}`; write a name and `=` first, as in {0} {2}",
                                 flag, text, example));
  }
  return {name, whole.from(equals + 1).trimmed()};
}

SolveOptions solve_options(const Arguments& arguments) {
  constexpr std::uint64_t kMostThreads = 4096;
  SolveOptions options;
  std::vector<std::string> engines = engine_names();
  engines.insert(engines.begin(), options.engine);
  if (std::ranges::find(engines, arguments.engine) == engines.end()) {
    throw UsageError(fmt::format("there is no engine `{}`; choose among {}", arguments.engine,
                                 list_names(engines)));
  }
  options.engine = arguments.engine;
  if (arguments.tolerance) options.tolerance = number("--tolerance", *arguments.tolerance);
  if (arguments.floor) options.floor = number("--floor", *arguments.floor);
  if (arguments.time_limit) options.time_limit = number("--time-limit", *arguments.time_limit);
  if (arguments.threads) {
    options.threads =
        static_cast<unsigned>(count("--threads", *arguments.threads, 0, kMostThreads));
  }
  if (arguments.phases) {
    constexpr std::uint64_t kMostPhases = 1000;
    options.fitted_phases =
        static_cast<unsigned>(count("--phases", *arguments.phases, 1, kMostPhases));
  }
  if (arguments.seed) {
    options.seed = count("--seed", *arguments.seed, 0, std::numeric_limits<std::uint64_t>::max());
  }
  return options;
}

}  // namespace

double number(std::string_view flag, std::string_view text) {
  const Model empty;
  try {
    const Formula formula{std::string(text)};
    if (parse_formula(formula).kind == Syntax::Kind::Name) throw ModelError({}, "it is a name");
    return Scope(empty, {}, {}).constant(formula, "it");
  } catch (const ModelError& error) {
    throw UsageError(fmt::format("{} needs a number, not `{}`: {}", flag, text, error.what()));
  }
}

std::uint64_t count(std::string_view flag, std::string_view text, std::uint64_t least,
                    std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  bool is_whole = error == std::errc() && end == text.data() + text.size();
  if (!is_whole) {
    constexpr double kLargestExact = 0x1p53;
    const double real = number(flag, text);
    is_whole = real >= 0 && real <= kLargestExact && real == std::floor(real);
    value = is_whole ? static_cast<std::uint64_t>(real) : 0;
  }
  if (is_whole && value >= least && value <= most) return value;
  throw UsageError(
      fmt::format("{} needs a whole number from {} to {}, not `{}`", flag, least, most, text));
}

Request request_of(const Arguments& arguments) {
  Request request;
  for (const std::string& text : arguments.set) {
    const Assignment setting = split("--set", text, "K=10");
    std::erase_if(request.set, [&](const Setting& other) { return other.name == setting.name; });
    request.set.push_back({setting.name, number("--set " + setting.name, setting.value.text)});
  }
  for (const std::string& text : arguments.times) {
    const std::vector<double> times = parse_values(text);
    request.times.insert(request.times.end(), times.begin(), times.end());
  }
  for (const std::string& text : arguments.start)
    request.explore.start.push_back(parse_start(text));
  if (arguments.max_states) {
    request.explore.max_states =
        count("--max-states", *arguments.max_states, 1, std::numeric_limits<std::size_t>::max());
  }
  request.solve = solve_options(arguments);
  request.explore.threads = request.solve.threads;
  return request;
}

std::vector<Axis> axes_of(const Arguments& arguments) {
  std::vector<Axis> axes;
  for (const std::string& text : arguments.vary) {
    const Assignment axis = split("--vary", text, "lambda=0.2:1.4:0.4");
    const std::string_view values = axis.value.text;
    const bool is_log = values.size() > 3 && same_keyword(values.substr(values.size() - 3), "log");
    axes.push_back({axis.name, parse_values(values), is_log});
  }
  return axes;
}

std::vector<Study::Variation> variations_of(const Arguments& arguments) {
  std::vector<Study::Variation> variations;
  for (const std::string& text : arguments.vary) {
    const Assignment axis = split("--vary", text, "K=1:200");
    variations.push_back(read_variation(axis.name, axis.value.text, "--vary"));
  }
  return variations;
}

void add_measures(const Arguments& arguments, Model& model) {
  for (const std::string& text : arguments.measures) {
    const Assignment measure = split("--measure", text, "'Full=P{Queue == K}'");
    if (std::ranges::find(model.measures, measure.name, &Definition::name) !=
        model.measures.end()) {
      throw UsageError(fmt::format("there is a measure `{}` already; give --measure another name",
                                   measure.name));
    }
    model.measures.push_back({measure.name, measure.value.formula(), {{"--measure"}}});
  }
}

}  // namespace sojourn::cli
