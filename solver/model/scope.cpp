#include "solver/model/scope.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"
#include "solver/model/resolver.h"

namespace sojourn {
namespace {

/// Names that must differ from each other.
class NameSpace {
 public:
  explicit NameSpace(FaultList& faults) : faults_(faults) {}

  void add(const std::string& key, const std::string& name, const SourceLocation& where) {
    const auto [first, is_new] = lines_.emplace(key, where.line);
    if (is_new) return;
    faults_.add(
        {where,
         fmt::format("`{}` is defined twice{}; rename one", name,
                     first->second > 0 ? fmt::format(", also on line {}", first->second) : "")});
  }

  template <typename Item>
  NameSpace& add_all(const std::vector<Item>& items) {
    for (const Item& item : items) add(item.name, item.name, item.origin.where);
    return *this;
  }

 private:
  FaultList& faults_;
  std::map<std::string, int> lines_;
};

void check_functions(const Model& model, FaultList& faults) {
  NameSpace functions(faults);
  for (const Function& function : model.functions) {
    const SourceLocation& where = function.origin.where;
    std::string key = function.name;
    for (char& c : key) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    functions.add(key, function.name, where);
    if (is_builtin(function.name)) {
      faults.add(
          {where, fmt::format("`{}` is a built-in function; choose another name", function.name)});
    }
    NameSpace parameters(faults);
    for (const std::string& parameter : function.parameters)
      parameters.add(parameter, parameter, where);
  }
}

}  // namespace

std::optional<std::int32_t> whole_number(double value) {
  const double nearest = std::nearbyint(value);
  const bool is_whole = std::abs(value - nearest) <= 1e-12 * std::max(1.0, std::abs(nearest));
  if (!is_whole || std::abs(nearest) > std::numeric_limits<std::int32_t>::max())
    return std::nullopt;
  return static_cast<std::int32_t>(nearest);
}

Scope::Scope(const Model& model, const Settings& settings, StateNames state_names)
    : model_(&model),
      state_names_(std::move(state_names)),
      definitions_(model.parameters),
      is_structural_(model.parameters.size() + model.balances.size()) {
  for (const Balance& balance : model.balances)
    definitions_.push_back({balance.name, balance.start, balance.origin});
  index_names();
  for (const Setting& setting : settings) {
    if (!parameters_.contains(setting.name)) {
      std::vector<std::string> known;
      for (const Definition& parameter : definitions_) known.push_back(parameter.name);
      std::string hint = did_you_mean(setting.name, known);
      if (hint.empty() && !known.empty()) hint = "; it has " + list_names(known);
      throw UsageError(fmt::format("the model has no parameter `{}`{}", setting.name, hint));
    }
    if (!std::isfinite(setting.value)) {
      throw UsageError(fmt::format("`{}` must be set to a finite number", setting.name));
    }
    values_[setting.name] = setting.value;
  }
  for (const Balance& balance : model.balances) {
    if (!values_.contains(balance.name)) unsettled_.insert(balance.name);
  }
  FaultList faults;
  for (const Definition& parameter : definitions_) {
    faults.attempt([&] {
      Resolver(*this, {Resolver::Reads::Constants, "a parameter", nullptr, this, false})
          .parameter(parameter);
    });
  }
  faults.throw_if_any();
}

void Scope::index_names() {
  const Model& model = *model_;
  for (const Definition& parameter : definitions_) parameters_.emplace(parameter.name, &parameter);
  for (const Definition& measure : model.measures) measures_.emplace(measure.name, &measure);
  for (const Event& event : model.events) events_.emplace(event.name, &event);

  FaultList faults;
  NameSpace(faults).add_all(definitions_).add_all(model.places).add_all(model.variables);
  NameSpace(faults).add_all(model.places).add_all(model.events);
  NameSpace(faults).add_all(model.measures);
  check_functions(model, faults);
  for (const Definition& parameter : definitions_) {
    const auto state = state_names_.find(parameter.name);
    if (state != state_names_.end() && state->second.active_value) {
      faults.add({parameter.origin.where,
                  fmt::format("`{}` is also a state of the diagram; rename the parameter",
                              parameter.name)});
    }
  }
  faults.throw_if_any();
}

Settings Scope::parameters() const {
  Settings all;
  for (const Definition& parameter : model_->parameters) {
    all.push_back({parameter.name, values_.at(parameter.name)});
  }
  return all;
}

Settings Scope::balances() const {
  Settings all;
  for (const Balance& balance : model_->balances)
    all.push_back({balance.name, values_.at(balance.name)});
  return all;
}

Settings Scope::structural_parameters() const {
  Settings structural;
  for (std::size_t i = 0; i < is_structural_.size(); ++i) {
    const std::string& name = definitions_[i].name;
    if (is_structural_[i]) structural.push_back({name, values_.at(name)});
  }
  return structural;
}

Program Scope::compile_timing(const Formula& formula) const {
  return Program(Resolver(*this, {Resolver::Reads::State, {}, nullptr, nullptr, false})
                     .resolve(parse_formula(formula)));
}

Program Scope::compile(const Formula& formula) const {
  return compile(parse_formula(formula));
}

Program Scope::compile(const Syntax& syntax) const {
  return Program(Resolver(*this, {}).resolve(syntax));
}

Program Scope::compile_or(const Formula& formula, double fallback) const {
  return formula.empty() ? Program(fallback) : compile(formula);
}

double Scope::constant(const Formula& formula, std::string_view what) const {
  const double value =
      Resolver(*this, {Resolver::Reads::Constants, what}).resolve(parse_formula(formula)).value;
  if (!std::isfinite(value)) {
    throw ModelError(formula.where,
                     fmt::format("{} is not a finite number; look for a division by zero", what));
  }
  return value;
}

std::int32_t Scope::integer(const Formula& formula, std::string_view what) const {
  const double value = constant(formula, what);
  if (const std::optional<std::int32_t> whole = whole_number(value)) return *whole;
  throw ModelError(formula.where,
                   fmt::format("{} must be a whole number within 2147483647, not {}", what, value));
}

Tree Scope::measure(const Definition& measure, std::vector<Term>& terms) const {
  return Resolver(*this, {Resolver::Reads::Terms, "a parameter", &terms, nullptr, false})
      .measure(measure);
}

std::optional<Tree> Scope::comparison(const Definition& measure,
                                      std::vector<Reading>& readings) const {
  Resolver resolver(*this,
                    {Resolver::Reads::Terms, "a parameter", nullptr, nullptr, false, &readings});
  return resolver.compares(measure) ? std::optional(resolver.measure(measure)) : std::nullopt;
}

}  // namespace sojourn
