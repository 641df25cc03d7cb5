#include "app/studio/study/study_defaults.h"

#include <algorithm>
#include <cmath>

#include "solver/expression/names.h"
#include "solver/model/renaming.h"
#include "solver/study/sliders.h"
#include "solver/study/study_text.h"
#include "solver/study/sweep.h"

namespace sojourn {
namespace {

double value_in_model(const Model& model, const SliderRange& range) {
  try {
    const Settings values = Scope(model, {}, {}).parameters();
    return std::ranges::find(values, range.parameter, &Setting::name)->value;
  } catch (const ModelError&) {
    return range.value_at(0.5);
  }
}

/// Rates before counts, which may make the state space grow; the time if there is neither.
std::string next_to_vary(const Model& model, const Study& study) {
  const std::set<std::string> counts = counting_parameters(model);
  for (const bool takes_counts : {false, true}) {
    for (const Definition& parameter : model.parameters) {
      const bool is_free =
          std::ranges::count(study.variations, parameter.name, &Study::Variation::parameter) == 0;
      if (is_free && (takes_counts || !counts.contains(parameter.name))) return parameter.name;
    }
  }
  return {};
}

}  // namespace

Study::Variation proposed_variation(const Model& model, const std::string& parameter,
                                    bool is_family) {
  const std::vector<SliderRange> ranges = slider_ranges(model);
  const auto range = std::ranges::find(ranges, parameter, &SliderRange::parameter);
  if (range == ranges.end())
    return read_variation(parameter, is_family ? "1, 2, 5" : "0:10 points 51");
  const double value = value_in_model(model, *range);
  Study::Variation variation;
  variation.parameter = parameter;
  if (is_family) {
    std::set<double> values{value};
    for (const double factor : {0.5, 1.5}) {
      const double other = value == 0 ? range->value_at(factor / 3) : factor * value;
      values.insert(range->step > 0 ? range->value_at(range->share_of(other))
                                    : to_digits(other, 3));
    }
    for (const double each : values) variation.listed.push_back(formula_of(to_digits(each, 10)));
    return variation;
  }
  double to = range->to;
  if (std::ranges::count(model.sliders, parameter, &Slider::parameter) > 0) {
    variation.logarithmic = range->logarithmic;
  } else if (range->step > 0) {
    to = std::min(to, std::max(std::round(1.5 * value), 3.0));
  } else if (range->logarithmic) {
    to = std::min(to, to_digits(2.5 * value, 2));
  }
  variation.from = formula_of(range->from);
  variation.to = formula_of(to);
  return variation;
}

Study adapted_study(const Model& model, Study study, Study::Kind kind) {
  using Kind = Study::Kind;
  const bool read_state = study.reads_state();
  study.kind = kind;
  const bool is_search = kind == Kind::Minimize || kind == Kind::Maximize;
  if (study.reads_state() != read_state) {
    study.subjects.clear();
    study.variations.clear();
    study.log_x = false;
    study.threshold = {};
  }
  if (study.subjects.empty()) {
    // The place that starts empty is more often the queue.
    auto place = std::ranges::find(model.places, Formula("0"), &Place::tokens);
    if (place == model.places.end()) place = model.places.begin();
    if (!study.reads_state() && !model.measures.empty()) {
      study.subjects.emplace_back(spell_name(model.measures.front().name));
    } else if (study.reads_state() && place != model.places.end()) {
      study.subjects.emplace_back(spell_name(place->name));
    } else if (study.reads_state() && !model.variables.empty()) {
      study.subjects.emplace_back(spell_name(model.variables.front().name));
    }
  }
  if (kind != Kind::Plot && study.subjects.size() > 1) study.subjects.resize(1);
  if (kind == Kind::Tail) study.log_y = true;
  if (!is_search) study.constraints.clear();
  if (is_search)
    std::erase_if(study.variations,
                  [](const Study::Variation& each) { return each.parameter.empty(); });
  if (kind == Kind::Sensitivity) study.variations.clear();
  const std::size_t needed = kind == Kind::Map ? 2 : (kind == Kind::Plot || is_search ? 1 : 0);
  if (study.variations.size() > needed && (kind == Kind::Map || is_search))
    study.variations.resize(needed);
  if (kind == Kind::Map && study.variations.size() == 2 && !study.variations[1].listed.empty())
    study.variations[1] = proposed_variation(model, study.variations[1].parameter, false);
  while (study.variations.size() < needed)
    study.variations.push_back(proposed_variation(model, next_to_vary(model, study), false));
  study.x_label.clear();
  study.y_label.clear();
  return study;
}

Study renamed_along(const Model& before, const Model& after, Study study) {
  const std::vector<Symbol> symbols = symbols_of(before);
  if (symbols != symbols_of(after)) return study;
  std::vector<std::pair<Symbol, std::string>> names;
  for (const Symbol symbol : symbols) {
    if (name_of(before, symbol) != name_of(after, symbol))
      names.emplace_back(symbol, name_of(after, symbol));
  }
  if (names.size() != 1) return study;
  Model model = before;
  model.studies = {std::move(study)};
  rename_to_fresh(model, names);
  return model.studies.front();
}

}  // namespace sojourn
