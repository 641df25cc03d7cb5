#include "solver/statespace/chart/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/expression/names.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn::chart {
namespace {

/// Rounding may take a sum such as 0.1 + 0.2 + 0.7 this far from 1.
constexpr double kSlack = 1e-12;

std::vector<std::string> variables_of(const Model& model) {
  std::vector<std::string> names;
  names.reserve(model.variables.size());
  for (const Definition& variable : model.variables) names.push_back(variable.name);
  return names;
}

Command assignment(const LabelCompiler& compiler, const Action& action) {
  const std::vector<std::string> variables = variables_of(compiler.scope.model());
  if (std::ranges::find(variables, action.name) != variables.end()) {
    return {&action, compiler.names.at(action.name).slot, compiler.scope.compile(action.value)};
  }
  const std::string hint = did_you_mean(action.name, variables);
  throw ModelError(
      action.origin.where,
      fmt::format("`{}` is not a variable{}", action.name,
                  hint.empty() ? fmt::format("; declare it in the timing file, as in `VAR {} 0;`, "
                                             "or add `BIND \"{}\" IGNORE;`",
                                             spell_name(action.name), action_key(action))
                               : hint));
}

/// Prose such as `beep()` cannot change a measure. What may be a mistyped action can.
void judge_opaque(const LabelCompiler& compiler, const Action& action) {
  const std::string& text = action.name;
  const std::vector<std::string> variables = variables_of(compiler.scope.model());
  bool may_matter = text.find_first_of("=^#") != std::string::npos ||
                    text.find("++") != std::string::npos || text.find("--") != std::string::npos;
  for (Lexer lexer(text, {}); lexer.peek().kind != Token::Kind::End; lexer.next()) {
    const std::string& word = lexer.peek().text;
    may_matter = may_matter || lexer.peek().is_keyword("send") ||
                 compiler.internal.contains(word) ||
                 std::ranges::find(variables, word) != variables.end();
  }
  if (!may_matter) {
    compiler.remarks.warn(action.origin.where, fmt::format("the action `{}` has no effect on the "
                                                           "model",
                                                           plain_text(text)));
    return;
  }
  compiler.remarks.fault(
      action.origin.where,
      fmt::format("the action `{}` cannot be read; write `v = e`, `v += e`, `v -= e`, `v++`, `v--` "
                  "or `send x`, with `;` between actions, or add `BIND \"{}\" IGNORE;`",
                  plain_text(text), action_key(action)));
}

}  // namespace

Commands LabelCompiler::commands(const std::vector<Action>& actions) const {
  Commands compiled;
  for (const Action& action : actions) {
    if (action.kind == Action::Kind::Assign) {
      remarks.faults.attempt([&] { compiled.push_back(assignment(*this, action)); });
    } else if (action.kind == Action::Kind::Opaque) {
      judge_opaque(*this, action);
    } else if (const auto sent = internal.find(action.name); sent != internal.end()) {
      compiled.push_back({&action, sent->second, Program()});
    } else {
      remarks.warn(action.origin.where,
                   fmt::format("sending `{}` has no effect on an activity", action.name));
    }
  }
  return compiled;
}

Program LabelCompiler::guard(const Statechart::Transition& transition) const {
  try {
    return scope.compile_or(transition.guard, 1);
  } catch (const ModelError& error) {
    Diagnostic fault = error.diagnostics().front();
    const bool is_bound = std::ranges::any_of(scope.model().bindings, [&](const Binding& binding) {
      return binding.value == transition.guard;
    });
    if (fault.where.line == 0) fault.where = transition.origin.where;
    if (!is_bound) {
      fault.message += fmt::format(
          "{} If the guard is prose or code, add `BIND \"{}\"` with GUARD, PROB or IGNORE",
          fault.message.ends_with('?') ? "" : ".", guard_key(transition.guard));
    }
    remarks.faults.add(std::move(fault));
    return Program(1);
  }
}

std::optional<Program> LabelCompiler::probability(const Statechart::Transition& transition) const {
  std::optional<Program> compiled;
  if (transition.probability.empty()) return compiled;
  remarks.faults.attempt([&] {
    const Program& value = compiled.emplace(scope.compile(transition.probability));
    if (!value.is_constant() || (value({}) >= -kSlack && value({}) <= 1 + kSlack)) return;
    throw ModelError(transition.probability.where,
                     fmt::format("the probability of `{}` is {}, not a number from 0 to 1",
                                 transition.key, value({})));
  });
  return compiled;
}

std::vector<std::int32_t> LabelCompiler::initial_values() const {
  std::vector<std::int32_t> values;
  for (const Definition& variable : scope.model().variables) {
    remarks.faults.attempt([&] {
      values.push_back(
          scope.integer(variable.value, fmt::format("the initial value of `{}`", variable.name)));
    });
  }
  return values;
}

void assign(const Command& command, std::span<std::int32_t> state) {
  const double value = command.value(state);
  if (const std::optional<std::int32_t> whole = whole_number(value)) {
    state[command.target] = *whole;
    return;
  }
  const Action& action = *command.action;
  std::string what = fmt::format("{}, and a variable is a whole number (use FLOOR or CEIL)", value);
  if (!std::isfinite(value)) {
    what = "no finite number (a division by zero?)";
  } else if (std::abs(value) > std::numeric_limits<std::int32_t>::max()) {
    what = fmt::format("{}, and a variable stays within 2147483647 (bound it with a guard)", value);
  }
  throw ModelError(action.origin.where, fmt::format("`{}` would become {}", action.name, what));
}

std::vector<double> shares_of(std::span<const std::optional<double>> probabilities, bool must,
                              const Statechart::Transition& first) {
  double sum = 0;
  double without = 0;
  for (const std::optional<double>& probability : probabilities) {
    if (!probability) {
      ++without;
    } else if (*probability >= -kSlack) {
      sum += std::max(0.0, *probability);
    } else {
      throw ModelError(first.origin.where,
                       fmt::format("`{}` or a transition beside it has the probability {}",
                                   first.key, *probability));
    }
  }
  if (sum > 1 + kSlack) {
    throw ModelError(first.origin.where,
                     fmt::format("the probabilities of `{}` and the transitions beside it add up "
                                 "to {:.6g}, more than 1",
                                 first.key, sum));
  }
  const bool is_whole = sum >= 1 - kSlack;
  const double scale = sum > 0 && (is_whole || (must && without == 0)) ? sum : 1;
  const double rest = is_whole || without == 0 ? 0 : (1 - sum) / without;
  std::vector<double> shares;
  shares.reserve(probabilities.size());
  for (const std::optional<double>& probability : probabilities)
    shares.push_back(probability ? std::max(0.0, *probability) / scale : rest);
  return shares;
}

}  // namespace sojourn::chart
