#include "editor/fields/expression_help.h"

#include "editor/theme/text.h"
#include "solver/expression/names.h"
#include "solver/model/effects.h"
#include "solver/study/analysis.h"

namespace sojourn {

QString formula_fault(const Model& model, const QString& text, const FormulaSetter& put) {
  // A location of its own tells this formula's faults from those of the rest of the model.
  const Formula formula(text.trimmed().toStdString(), {"//field", 1, 1});
  try {
    Model trial = model;
    put(trial, formula);
    // The clauses that are lists have a syntax of their own.
    bool is_list = false;
    for (const Event& event : trial.events) {
      if (event.updates.where.file == formula.where.file) is_list = !updates_of(event).empty();
      if (event.resets.where.file == formula.where.file) is_list = !resets_of(event).empty();
    }
    if (!formula.empty() && !is_list) parse_formula(formula);
    for (const Diagnostic& problem : check_model(trial)) {
      if (problem.severity == Severity::Error && problem.where.file == formula.where.file) {
        return to_qt(problem.message);
      }
    }
  } catch (const ModelError& error) {
    return to_qt(error.diagnostics().front().message);
  } catch (const std::runtime_error& error) {
    return to_qt(error.what());
  }
  return {};
}

QStringList completions_in(const Model& model) {
  QStringList names;
  const auto gather = [&](const auto&... lists) {
    const auto one = [&](const auto& list) {
      for (const auto& item : list) {
        if (!item.name.empty()) names << to_qt(spell_name(item.name));
      }
    };
    (one(lists), ...);
  };
  gather(model.parameters, model.places, model.variables, model.events, model.functions,
         model.measures);
  if (model.chart) gather(model.chart->vertices);
  names.sort(Qt::CaseInsensitive);
  names.removeDuplicates();
  return names;
}

}  // namespace sojourn
