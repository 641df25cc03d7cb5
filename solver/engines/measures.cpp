#include "solver/engines/measures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

using Value = Measures::Value;

void collect_inputs(const Tree& tree, std::vector<std::size_t>& inputs) {
  if (tree.kind == Tree::Kind::Input) inputs.push_back(tree.input);
  for (const Tree& operand : tree.operands) collect_inputs(operand, inputs);
}

EventId find_event(const System& system, const Term& term) {
  const std::vector<TimedEvent>& events = system.events();
  const auto found = std::ranges::find(events, term.event, &TimedEvent::name);
  if (found != events.end()) return static_cast<EventId>(found - events.begin());
  std::vector<std::string> known;
  known.reserve(events.size());
  for (const TimedEvent& event : events) known.push_back(event.name);
  throw ModelError(term.where, fmt::format("X{{}} needs an event, and there is none called `{}`{}",
                                           term.event, did_you_mean(term.event, known)));
}

/// The error is the largest change over the corners of the operands' intervals, which also covers
/// steps such as comparisons and FLOOR.
Value operate(Operation operation, Value a, Value b) {
  Value result{apply(operation, a.value, b.value), 0};
  if (!std::isfinite(result.value)) {
    // A quotient by, or a root of, something that is zero only within its error is not known.
    const auto unsure = [](Value x) { return x.error > 0 && x.error >= std::abs(x.value); };
    result.error = unsure(a) || unsure(b) || std::isinf(a.error + b.error) ? INFINITY : 0;
    return result;
  }
  for (const Wide da : {-a.error, Wide{0}, a.error}) {
    for (const Wide db : {-b.error, Wide{0}, b.error}) {
      const Wide change = std::abs(apply(operation, a.value + da, b.value + db) - result.value);
      if (change > result.error) result.error = change;
    }
  }
  const bool is_equality = operation == Operation::Equal || operation == Operation::NotEqual;
  if (is_equality && a.value != b.value && std::abs(a.value - b.value) <= a.error + b.error)
    result.error = 1;
  if (std::isinf(a.error + b.error) ||
      (operation == Operation::Divide && b.error >= std::abs(b.value))) {
    result.error = INFINITY;
  }
  const bool is_exact = operation >= Operation::Min && operation <= Operation::Ceil;
  if (!is_exact) result.error += std::abs(result.value) * std::numeric_limits<Wide>::epsilon() / 2;
  return result;
}

}  // namespace

Value evaluate_tree(const Tree& tree, std::span<const Wide> inputs, std::span<const Wide> errors) {
  if (tree.is_constant()) return {tree.value, 0};
  if (tree.kind == Tree::Kind::Input)
    return {inputs[tree.input], errors.empty() ? 0 : errors[tree.input]};
  const auto operand = [&](std::size_t i) {
    return evaluate_tree(tree.operands[i], inputs, errors);
  };
  const Value first = operand(0);
  if (tree.operation != Operation::If) {
    return operate(tree.operation, first, tree.operands.size() > 1 ? operand(1) : Value{1, 0});
  }
  if (std::isnan(first.value)) return first;
  Value chosen = operand(first.value != 0 ? 1 : 2);
  if (first.error > 0 && first.error >= std::abs(first.value)) {
    const Value other = operand(first.value != 0 ? 2 : 1);
    chosen.error += std::abs(other.value - chosen.value) + other.error;
  }
  return chosen;
}

std::vector<std::size_t> inputs_of(const Tree& tree) {
  std::vector<std::size_t> used;
  collect_inputs(tree, used);
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  return used;
}

Measures::Measures(const System& system) {
  FaultList faults;
  for (const Definition& measure : system.scope().model().measures) {
    faults.attempt([&] {
      trees_.push_back(system.scope().measure(measure, terms_));
      names_.push_back(measure.name);
      used_.push_back(inputs_of(trees_.back()));
    });
  }
  events_.resize(terms_.size());
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (terms_[i].kind != Term::Kind::Throughput) continue;
    faults.attempt([&] { events_[i] = find_event(system, terms_[i]); });
  }
  faults.throw_if_any();
}

Measures::Value Measures::evaluate(std::size_t measure, std::span<const Wide> terms,
                                   std::span<const Wide> term_errors) const {
  return evaluate_tree(trees_[measure], terms, term_errors);
}

}  // namespace sojourn
