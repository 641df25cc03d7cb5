#pragma once

#include <string>
#include <vector>

#include "solver/expression/syntax.h"
#include "solver/model/origin.h"

namespace sojourn {

/// A SLIDER statement: the range over which the window moves a parameter.
struct Slider {
  std::string parameter;
  Formula from;
  Formula to;
  Formula step;  ///< Empty for a slider that moves freely.
  bool logarithmic = false;
  Origin origin;
  bool operator==(const Slider&) const = default;
};

/// A STUDY statement: a question that is saved with the model. A clause not given is empty.
struct Study {
  /// The values that a parameter or the time takes: those listed, or else a range.
  struct Variation {
    std::string parameter;  ///< Empty for the time.
    std::vector<Formula> listed;
    Formula from;
    Formula to;
    Formula step;
    Formula points;
    bool logarithmic = false;  ///< Whether the points have equal ratios.
    bool operator==(const Variation&) const = default;
  };

  struct Assignment {
    std::string name;
    Formula value;
    bool operator==(const Assignment&) const = default;
  };

  enum class Kind { Plot, Map, Distribution, Tail, Sensitivity, Minimize, Maximize };

  std::string name;
  Kind kind = Kind::Plot;
  /// Written like measures; for Distribution and Tail, like what stands between a measure's braces.
  /// A Plot of none shows all of the model's measures.
  std::vector<Formula> subjects;
  std::vector<Variation> variations;  ///< The first runs along the horizontal axis.
  std::vector<Formula> constraints;   ///< Comparisons of measures, for Minimize and Maximize.
  std::vector<Assignment> set;        ///< Parameters that the study holds fixed.
  std::vector<Assignment> start;      ///< Changes to the initial state.
  Formula time;                       ///< One time, in place of the steady state.
  std::string engine;
  Formula tolerance;
  Formula floor;
  Formula simulation;  ///< The tolerance of simulated points that are laid over the curves.
  Formula threshold;
  bool log_x = false;
  bool log_y = false;  ///< For a Map, of the colours.
  std::string x_label;
  std::string y_label;
  Origin origin;
  bool operator==(const Study&) const = default;

  [[nodiscard]] bool reads_state() const {
    return kind == Kind::Distribution || kind == Kind::Tail;
  }
};

/// Calls `visit(formula, is_measure)` for each formula, the empty ones too.
template <typename Visit>
void visit_formulas(const Slider& slider, const Visit& visit) {
  for (const Formula* formula : {&slider.from, &slider.to, &slider.step}) visit(*formula, false);
}

template <typename Visit>
void visit_formulas(const Study& study, const Visit& visit) {
  for (const Formula& subject : study.subjects) visit(subject, !study.reads_state());
  for (const Formula& constraint : study.constraints) visit(constraint, true);
  for (const Study::Variation& each : study.variations) {
    for (const Formula& value : each.listed) visit(value, false);
    for (const Formula* formula : {&each.from, &each.to, &each.step, &each.points})
      visit(*formula, false);
  }
  for (const auto* list : {&study.set, &study.start}) {
    for (const Study::Assignment& each : *list) visit(each.value, false);
  }
  for (const Formula* formula :
       {&study.time, &study.tolerance, &study.floor, &study.simulation, &study.threshold})
    visit(*formula, false);
}

/// Calls `visit(name)` for each parameter, place or variable that is named outside a formula. It
/// may change the name.
template <typename Visit>
void visit_parameter_names(std::vector<Slider>& sliders, std::vector<Study>& studies,
                           const Visit& visit) {
  for (Slider& slider : sliders) visit(slider.parameter);
  for (Study& study : studies) {
    for (Study::Variation& each : study.variations) {
      if (!each.parameter.empty()) visit(each.parameter);
    }
    for (auto* list : {&study.set, &study.start}) {
      for (Study::Assignment& each : *list) visit(each.name);
    }
  }
}

}  // namespace sojourn
