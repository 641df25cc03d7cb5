#include "solver/study/study_check.h"

#include <fmt/core.h>

#include <set>

#include "solver/study/sliders.h"
#include "solver/study/study_numbers.h"

namespace sojourn {
namespace {

/// SET and TIME are read once, which whoever writes `SET mu = 2 * lambda` and varies lambda does
/// not expect.
void require_fixed_clauses(const Model& model, const Study& study, const StudyNumbers& numbers) {
  const auto check = [&](const Formula& formula, std::string_view mend) {
    if (formula.empty() || parse_formula(formula).kind == Syntax::Kind::Number) return;
    for (const Axis& axis : numbers.axes) {
      if (axis.parameter.empty()) continue;
      const auto value_at = [&](double value) {
        Settings set = numbers.request.set;
        assign(set, {axis.parameter, value});
        return Scope(model, set, {}).constant(formula, "a study's number");
      };
      if (value_at(axis.values.front()) == value_at(axis.values.back())) continue;
      throw ModelError(formula.where, fmt::format("this is read once, and does not follow `{}`; {}",
                                                  axis.parameter, mend));
    }
  };
  for (const auto& [name, value] : study.set) check(value, "a CONST with this formula would");
  check(study.time, "write VARY TIME");
}

}  // namespace

std::vector<Diagnostic> check_studies(const Scope& scope) {
  const Model& model = scope.model();
  std::vector<Diagnostic> warnings;
  const auto attempt = [&](const std::string& what, const Origin& origin, const auto& check) {
    try {
      check();
    } catch (const ModelError& error) {
      const Diagnostic& first = error.diagnostics().front();
      warnings.push_back({first.where.line > 0 ? first.where : origin.where,
                          fmt::format("in {}: {}", what, first.message), Severity::Warning});
    }
  };
  std::set<std::string> names;
  for (const Slider& slider : model.sliders) {
    attempt(fmt::format("the slider of `{}`", slider.parameter), slider.origin, [&] {
      if (!names.insert(slider.parameter).second)
        throw ModelError({}, "there is another; keep one");
      static_cast<void>(range_of(slider, scope));
    });
  }
  names.clear();
  for (const Study& study : model.studies) {
    attempt(fmt::format("the study `{}`", study.name), study.origin, [&] {
      if (!names.insert(study.name).second) throw ModelError({}, "the name is taken; rename one");
      const StudyNumbers numbers = read_numbers(model, study, {});
      std::vector<Reading> readings;
      visit_formulas(study, [&](const Formula& formula, bool is_measure) {
        if (is_measure) static_cast<void>(scope.comparison({{}, formula, {}}, readings));
      });
      if (study.reads_state()) static_cast<void>(scope.compile(study.subjects.front()));
      if (study.kind != Study::Kind::Sensitivity) require_fixed_clauses(model, study, numbers);
    });
  }
  return warnings;
}

}  // namespace sojourn
