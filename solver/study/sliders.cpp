#include "solver/study/sliders.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/expression/names.h"
#include "solver/model/derived.h"
#include "solver/model/renaming_mentions.h"
#include "solver/study/sweep.h"

namespace sojourn {
namespace {

std::optional<Syntax> syntax_of(const Formula& formula) {
  try {
    return formula.empty() ? std::nullopt : std::optional(parse_formula(formula));
  } catch (const ModelError&) {
    return std::nullopt;
  }
}

/// Tells from the way in which parameters are used what kind of number each is.
class UseFinder {
 public:
  explicit UseFinder(const Model& model) : model_(model) {
    for (const Place& place : model.places) slots_.insert(place.name);
    for (const Definition& variable : model.variables) slots_.insert(variable.name);
    for (const Definition& each : model.parameters) parameters_.emplace(each.name, &each.value);
    for (const Place& place : model.places) count(place.tokens);
    for (const Definition& variable : model.variables) count(variable.value);
    for (const Arc& arc : model.arcs) count(arc.multiplicity);
    for (const Event& event : model.events) {
      count(event.servers);
      count(event.priority);
    }
    for (const Binding& binding : model.bindings) {
      if (binding.kind == Binding::Kind::Servers || binding.kind == Binding::Kind::Population ||
          binding.kind == Binding::Kind::Limit) {
        count(binding.value);
      }
    }
    std::vector<Use> uses;
    for (const FormulaSite& site : formula_sites(model)) {
      std::optional<Syntax> syntax = syntax_of(*site.formula);
      if (!syntax) continue;
      search(*syntax);
      const bool is_body = site.owner && site.owner->kind == Symbol::Kind::Function;
      uses.push_back({std::move(*syntax), is_body ? &model.functions[site.owner->index] : nullptr});
    }
    // Each pass follows a count up through at least one more call.
    constexpr int kMostPasses = 20;
    for (int pass = 0; pass < kMostPasses; ++pass) {
      const std::size_t before = counting_arguments_.size();
      for (const Use& use : uses) search_lengths(use.syntax, use.within);
      if (counting_arguments_.size() == before) break;
    }
    while (!unread_.empty()) {
      const Formula* formula = unread_.back();
      unread_.pop_back();
      count(*formula);
    }
  }

  std::set<std::string> counts;
  std::set<std::string> shares;  ///< Those that are taken from 1.

 private:
  struct Use {
    Syntax syntax;
    const Function* within;  ///< Whose body it is, if any's.
  };

  static bool is_bound(const Syntax& syntax) {
    if (syntax.kind == Syntax::Kind::Operator)
      return syntax.operation >= Operation::Less && syntax.operation <= Operation::NotEqual;
    return !syntax.operands.empty() &&
           (same_keyword(syntax.name, "MIN") || same_keyword(syntax.name, "MAX"));
  }

  static bool is(const Syntax& syntax, Operation operation) {
    return syntax.kind == Syntax::Kind::Operator && syntax.operation == operation;
  }

  /// The names that are added up or bounded, and with `factors` also multiplied.
  static void gather(const Syntax& syntax, bool factors, std::vector<std::string>& names) {
    if (syntax.kind == Syntax::Kind::Name) names.push_back(syntax.name);
    const bool is_product =
        is(syntax, Operation::Multiply) &&
        (factors || std::ranges::count(syntax.operands, Syntax::Kind::Number, &Syntax::kind) > 0);
    if (is_product || is(syntax, Operation::Add) || is(syntax, Operation::Subtract) ||
        is(syntax, Operation::Negate) || is_bound(syntax)) {
      for (const Syntax& operand : syntax.operands) gather(operand, factors, names);
    }
  }

  void mark(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
      const auto found = parameters_.find(name);
      if (found != parameters_.end() && counts.insert(name).second)
        unread_.push_back(found->second);
    }
  }

  void count(const Formula& formula) {
    std::vector<std::string> names;
    if (const std::optional<Syntax> syntax = syntax_of(formula)) gather(*syntax, true, names);
    mark(names);
  }

  void search(const Syntax& syntax) {
    std::vector<std::string> names;
    if (is_bound(syntax) || is(syntax, Operation::Subtract)) gather(syntax, false, names);
    if (std::ranges::any_of(names, [&](const std::string& name) { return slots_.contains(name); }))
      mark(names);
    if (syntax.kind == Syntax::Kind::Call && same_keyword(syntax.name, "erlang") &&
        !syntax.operands.empty() && syntax.operands[0].kind == Syntax::Kind::Name) {
      mark({syntax.operands[0].name});
    }
    if (is(syntax, Operation::Subtract) && syntax.operands[0].kind == Syntax::Kind::Number &&
        syntax.operands[0].number == 1 && syntax.operands[1].kind == Syntax::Kind::Name) {
      shares.insert(syntax.operands[1].name);
    }
    for (const Syntax& operand : syntax.operands) search(operand);
  }

  /// Finds what reaches the range of a SUM or the like, also as the argument of a function.
  void search_lengths(const Syntax& syntax, const Function* within) {
    std::vector<const Syntax*> lengths = derived::counts_of(syntax, model_);
    for (const auto& [function, index] : counting_arguments_) {
      if (index < syntax.operands.size() && same_keyword(function->name, syntax.name))
        lengths.push_back(&syntax.operands[index]);
    }
    std::vector<std::string> names;
    for (const Syntax* length : lengths) gather(*length, false, names);
    for (std::size_t i = 0; within != nullptr && i < within->parameters.size(); ++i) {
      if (std::erase(names, within->parameters[i]) > 0) counting_arguments_.emplace(within, i);
    }
    mark(names);
    for (const Syntax& operand : syntax.operands) search_lengths(operand, within);
  }

  const Model& model_;
  std::set<std::pair<const Function*, std::size_t>> counting_arguments_;
  std::set<std::string> slots_;
  std::map<std::string, const Formula*> parameters_;
  std::vector<const Formula*> unread_;  ///< The values of counts, whose names are counts too.
};

SliderRange range_around(const Setting& parameter, const UseFinder& uses) {
  const auto& [name, value] = parameter;
  if (uses.counts.contains(name) && whole_number(value)) {
    const double from = value < 0 ? 2 * value : (value > 2 ? 1 : 0);
    return {name, from, std::max(2 * value, 10.0), 1};
  }
  if (value == 0 || (uses.shares.contains(name) && value >= 0.01 && value <= 1))
    return {name, 0, 1};
  if (value < 0) return {name, 2 * value, 0};
  const double most = uses.shares.contains(name) && value <= 1 ? 1 : INFINITY;
  return {name, to_digits(value / 10, 2), std::min(most, to_digits(value * 10, 2)), 0, true};
}

}  // namespace

std::set<std::string> counting_parameters(const Model& model) {
  return UseFinder(model).counts;
}

double SliderRange::value_at(double share) const {
  if (share <= 0) return from;
  const double value = logarithmic ? from * std::pow(to / from, share) : std::lerp(from, to, share);
  if (step > 0) {
    const double steps =
        std::min(std::round((value - from) / step), std::floor((to - from) / step + 1e-9));
    return to_digits(from + steps * step, 12);
  }
  if (share >= 1) return to;
  const double span = logarithmic ? value * std::min(1.0, std::log(to / from)) : to - from;
  const double unit = std::pow(10, std::floor(std::log10(span)) - 2);
  return std::clamp(to_digits(std::round(value / unit) * unit, 12), from, to);
}

double SliderRange::share_of(double value) const {
  if (value <= from) return 0;
  return std::min(1.0, logarithmic ? std::log(value / from) / std::log(to / from)
                                   : (value - from) / (to - from));
}

void require_parameter(const Model& model, const std::string& name, const SourceLocation& where) {
  std::vector<std::string> known;
  for (const Definition& parameter : model.parameters) known.push_back(parameter.name);
  for (const Balance& balance : model.balances) known.push_back(balance.name);
  if (std::ranges::count(known, name) > 0) return;
  std::string hint = did_you_mean(name, known);
  if (hint.empty() && !known.empty()) hint = "; it has " + list_names(known);
  throw ModelError(where, fmt::format("the model has no parameter `{}`{}", name, hint));
}

SliderRange range_of(const Slider& slider, const Scope& scope) {
  const SourceLocation& where = slider.origin.where;
  require_parameter(scope.model(), slider.parameter, where);
  SliderRange range{slider.parameter, scope.constant(slider.from, "a slider's end"),
                    scope.constant(slider.to, "a slider's end"),
                    slider.step.empty() ? 0 : scope.constant(slider.step, "a step"),
                    slider.logarithmic};
  if (!(range.from < range.to) || !std::isfinite(range.to - range.from))
    throw ModelError(where, "FROM must be less than TO");
  if (!slider.step.empty() && !(range.step > 0 && range.step <= range.to - range.from))
    throw ModelError(where, "the STEP must be positive, and fit between FROM and TO");
  if (range.logarithmic && range.from <= 0) throw ModelError(where, "LOG needs a positive FROM");
  return range;
}

std::vector<SliderRange> slider_ranges(const Model& model) {
  Settings unset;
  for (const Definition& parameter : model.parameters) {
    if (parameter.value.empty()) unset.push_back({parameter.name, 1});
  }
  std::optional<Scope> scope;
  try {
    scope.emplace(model, unset, StateNames());
  } catch (const ModelError&) {
    return {};
  }
  const UseFinder uses(model);
  std::vector<SliderRange> ranges;
  for (const Setting& parameter : scope->parameters()) {
    const SliderRange guess = range_around(parameter, uses);
    ranges.push_back(guess);
    const auto slider = std::ranges::find(model.sliders, parameter.name, &Slider::parameter);
    if (slider == model.sliders.end()) continue;
    try {
      SliderRange& range = ranges.back() = range_of(*slider, *scope);
      if (range.step == 0 && whole_number(range.from) && whole_number(range.to))
        range.step = guess.step;
    } catch (const ModelError&) {
      ranges.back() = guess;  // check_studies() tells of it.
    }
  }
  return ranges;
}

}  // namespace sojourn
