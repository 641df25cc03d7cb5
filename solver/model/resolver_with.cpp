// The Resolver's part for `WITH(measure, parameter, value, ...)`, which reads another solution.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/expression/names.h"
#include "solver/model/resolver.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostReadings = 1000;
constexpr auto kWithForm = "WITH(measure, parameter, value)";

/// WITH was met where the terms of one solution were wanted.
class NeedsOtherSolution : public ModelError {
 public:
  using ModelError::ModelError;
};

template <typename Map>
std::string nearest_key(const std::string& name, const Map& map) {
  std::vector<std::string> known;
  known.reserve(map.size());
  for (const auto& entry : map) known.push_back(entry.first);
  return did_you_mean(name, known);
}

}  // namespace

bool is_with(std::string_view name, const Model& model) {
  return same_keyword(name, "WITH") &&
         std::ranges::none_of(model.functions,
                              [&](const Function& own) { return same_keyword(own.name, name); });
}

bool Resolver::compares(const Definition& measure) {
  if (const auto known = compares_.find(measure.name); known != compares_.end())
    return known->second;
  try {
    std::vector<Term> terms;
    static_cast<void>(scope_.measure(measure, terms));
  } catch (const NeedsOtherSolution&) {
    return compares_[measure.name] = true;
  }
  return compares_[measure.name] = false;
}

Tree Resolver::with(const Syntax& syntax, Context context) {
  if (context.reads != Reads::Terms)
    throw ModelError(syntax.where, "WITH can be used only in a measure, and outside braces");
  if (setup_.readings == nullptr)
    throw NeedsOtherSolution(syntax.where, "a BALANCE cannot use WITH");
  if (syntax.operands.size() < 3 || syntax.operands.size() % 2 == 0) {
    throw ModelError(syntax.where,
                     fmt::format("write {}; more parameters and values may follow", kWithForm));
  }
  const Syntax& subject = as_typed(syntax.operands.front(), context);
  const auto measure = scope_.measures_.find(subject.name);
  if (subject.kind != Syntax::Kind::Name || measure == scope_.measures_.end()) {
    throw ModelError(subject.where, fmt::format("{} starts with the name of a MEASURE{}", kWithForm,
                                                subject.kind == Syntax::Kind::Name
                                                    ? nearest_key(subject.name, scope_.measures_)
                                                    : ""));
  }
  if (compares(*measure->second)) {
    throw ModelError(
        subject.where,
        fmt::format("`{}` uses WITH itself; change all parameters in one WITH", subject.name));
  }
  return reading({subject.name, changes_of(syntax, context), syntax.where});
}

Settings Resolver::changes_of(const Syntax& with, Context context) {
  Settings changes;
  bool changes_anything = false;
  for (std::size_t i = 1; i < with.operands.size(); i += 2) {
    const Syntax& name = as_typed(with.operands[i], context);
    if (name.kind != Syntax::Kind::Name)
      throw ModelError(name.where, fmt::format("a parameter's name belongs here: {}", kWithForm));
    if (!scope_.parameters_.contains(name.name)) {
      throw ModelError(name.where, fmt::format("the model has no parameter `{}`{}", name.name,
                                               nearest_key(name.name, scope_.parameters_)));
    }
    if (std::ranges::count(changes, name.name, &Setting::name) > 0)
      throw ModelError(name.where, fmt::format("WITH changes `{}` twice", name.name));
    const Tree value = resolve(with.operands[i + 1], {Reads::Constants, context.frame});
    if (!value.is_constant() || !std::isfinite(value.value)) {
      throw ModelError(with.operands[i + 1].where,
                       fmt::format("the value for `{}` must be a finite number that depends on no "
                                   "BALANCE and no rate",
                                   name.name));
    }
    changes.push_back({name.name, value.value});
    changes_anything = changes_anything || scope_.unsettled_.contains(name.name) ||
                       scope_.values_.at(name.name) != value.value;
  }
  if (!changes_anything) return {};
  std::ranges::sort(changes, {}, &Setting::name);
  return changes;
}

Tree Resolver::reading(Reading reading) const {
  std::vector<Reading>& readings = *setup_.readings;
  const auto found = std::ranges::find_if(readings, [&](const Reading& other) {
    return other.name == reading.name && other.changes == reading.changes;
  });
  const auto index = static_cast<std::uint32_t>(found - readings.begin());
  if (index == kMostReadings) {
    throw ModelError(
        reading.where,
        fmt::format("the measures that use WITH read more than {} values", kMostReadings));
  }
  if (index == readings.size()) readings.push_back(std::move(reading));
  return Tree::read(index);
}

}  // namespace sojourn
