#include "solver/study/study_check.h"

#include <fmt/core.h>

#include <set>

#include "solver/study/sliders.h"
#include "solver/study/study_numbers.h"

namespace sojourn {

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
      static_cast<void>(read_numbers(model, study, {}));
      std::vector<Term> terms;
      visit_formulas(study, [&](const Formula& formula, bool is_measure) {
        if (is_measure) static_cast<void>(scope.measure({{}, formula, {}}, terms));
      });
      if (study.reads_state()) static_cast<void>(scope.compile(study.subjects.front()));
    });
  }
  return warnings;
}

}  // namespace sojourn
