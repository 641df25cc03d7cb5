#include "solver/study/study_numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/engines/engine.h"
#include "solver/expression/names.h"
#include "solver/model/renaming.h"
#include "solver/study/sliders.h"

namespace sojourn {
namespace {

using Kind = Study::Kind;

class NumberReader {
 public:
  NumberReader(const Model& model, const Study& study, const Request& request)
      : model_(model), study_(study), numbers_{{}, request, {}, {}} {}

  StudyNumbers read() && {
    check_shape();
    Request& request = numbers_.request;
    for (const auto& [name, value] : study_.set) {
      require_parameter(model_, name, study_.origin.where);
      const bool is_given = std::ranges::count(request.set, name, &Setting::name) > 0;
      if (!is_given) request.set.push_back({name, number(value)});
    }
    if (!study_.start.empty()) request.explore.start = {Start()};
    for (const auto& [name, value] : study_.start)
      request.explore.start.front().changes.push_back({name, number(value)});
    if (!study_.time.empty()) request.times = {not_negative(study_.time, "a time")};
    if (!study_.engine.empty()) request.solve.engine = engine();
    if (!study_.tolerance.empty()) request.solve.tolerance = tolerance(study_.tolerance);
    if (!study_.floor.empty()) request.solve.floor = not_negative(study_.floor, "the floor");
    if (!study_.simulation.empty()) numbers_.simulation = tolerance(study_.simulation);
    if (!study_.threshold.empty()) numbers_.threshold = number(study_.threshold);
    if (!study_.variations.empty()) counts_ = counting_parameters(model_);
    for (const Study::Variation& variation : study_.variations) {
      try {
        numbers_.axes.push_back(axis(variation));
      } catch (const UsageError& error) {
        fail(error.what());
      }
    }
    return std::move(numbers_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw ModelError(study_.origin.where, message);
  }

  void check_shape() const {
    const bool is_search = study_.kind == Kind::Minimize || study_.kind == Kind::Maximize;
    if ((is_search || study_.reads_state()) && study_.subjects.size() != 1)
      fail("this question takes one expression");
    if (!is_search && !study_.constraints.empty()) fail("WHERE goes with MINIMIZE or MAXIMIZE");
    for (const Study::Variation& each : study_.variations) {
      const std::string& name = each.parameter;
      if (!name.empty()) require_parameter(model_, name, study_.origin.where);
      if (name.empty() && (is_search || study_.kind == Kind::Sensitivity))
        fail("this question varies parameters only; ask it for one TIME");
      if (name.empty() && !study_.time.empty()) fail("the time is both varied and fixed");
      if (std::ranges::count(study_.variations, name, &Study::Variation::parameter) > 1)
        fail(fmt::format("`{}` is varied twice", name.empty() ? "TIME" : name));
    }
  }

  /// A plain number must not fail because some parameter is faulty or has no value yet.
  [[nodiscard]] double number(const Formula& formula) const {
    if (const Syntax syntax = parse_formula(formula); syntax.kind == Syntax::Kind::Number)
      return syntax.number;
    try {
      const Model none;
      return Scope(none, {}, {}).constant(formula, "a study's number");
    } catch (const ModelError&) {
      return Scope(model_, numbers_.request.set, {}).constant(formula, "a study's number");
    }
  }

  [[nodiscard]] double not_negative(const Formula& formula, std::string_view what) const {
    const double value = number(formula);
    if (value < 0) throw ModelError(formula.where, fmt::format("{} cannot be negative", what));
    return value;
  }

  [[nodiscard]] double tolerance(const Formula& formula) const {
    const double value = number(formula);
    if (value > 0 && value < 1) return value;
    throw ModelError(formula.where, "a tolerance is a relative error: it must lie between 0 and 1");
  }

  [[nodiscard]] std::string engine() const {
    std::vector<std::string> names = engine_names();
    names.insert(names.begin(), "auto");
    for (const std::string& name : names) {
      if (same_keyword(name, study_.engine)) return name;
    }
    fail(fmt::format("there is no engine `{}`; choose among {}", study_.engine, list_names(names)));
  }

  [[nodiscard]] Axis axis(const Study::Variation& variation) const {
    Axis axis{variation.parameter, {}, variation.logarithmic};
    const auto value = [&](const Formula& formula) {
      return axis.parameter.empty() ? not_negative(formula, "a time") : number(formula);
    };
    for (const Formula& formula : variation.listed) axis.values.push_back(value(formula));
    if (!axis.values.empty()) return axis;

    const double from = value(variation.from);
    const double to = value(variation.to);
    axis.is_whole = counts_.contains(axis.parameter) && whole_number(from) && whole_number(to) &&
                    (variation.from.text + variation.to.text).find('.') == std::string::npos;
    if (!variation.step.empty()) {
      if (!variation.points.empty() || axis.logarithmic)
        fail("a range with a step has neither POINTS nor LOG");
      axis.values = stepped_values(from, to, number(variation.step));
      axis.is_whole = false;
    } else {
      axis.is_interval = variation.points.empty();
      axis.values = spread_values(from, to, axis.is_interval ? 2 : number(variation.points),
                                  axis.logarithmic);
      axis.is_interval = axis.is_interval && axis.values.size() == 2;
    }
    if (axis.is_whole) {
      for (double& each : axis.values) each = std::round(each);
      axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
    }
    return axis;
  }

  const Model& model_;
  const Study& study_;
  StudyNumbers numbers_;
  std::set<std::string> counts_;
};

}  // namespace

StudyNumbers read_numbers(const Model& model, const Study& study, const Request& request) {
  return NumberReader(model, study, request).read();
}

void follow_start(const Model& model, const Study& study, Request& point) {
  for (std::size_t i = 0; i < study.start.size(); ++i) {
    const Formula& formula = study.start[i].value;
    if (parse_formula(formula).kind == Syntax::Kind::Number) continue;
    double& value = point.explore.start.front().changes[i].value;
    try {
      value = Scope(model, point.set, {}).constant(formula, "a start");
    } catch (const ModelError&) {
      value = NAN;  // Solving the point reports it, or the faulty parameter.
    }
  }
}

Model bare_model(Model model) {
  model.sliders.clear();
  model.studies.clear();
  model.notes.clear();
  for (Place& place : model.places) place.placement.reset();
  for (Event& event : model.events) event.placement.reset();
  for (Arc& arc : model.arcs) arc.bends.clear();
  return model;
}

std::string measure_for(Model& model, const Formula& formula) {
  const auto find = [&](const std::string& name) {
    return std::ranges::find(model.measures, name, &Definition::name);
  };
  const Syntax syntax = parse_formula(formula);
  const bool is_name = syntax.kind == Syntax::Kind::Name;
  if (is_name && find(syntax.name) != model.measures.end()) return syntax.name;
  std::string name = formula.text;
  std::ranges::replace(name, '\n', ' ');
  // A measure with a bare name would hide what that name stands for.
  if (is_name) name = "(" + name + ")";
  for (auto same = find(name); same != model.measures.end(); same = find(name += '\'')) {
    if (same->value == formula) return name;
  }
  model.measures.push_back({name, formula, {formula.where}});
  return name;
}

void keep_measures(Model& model, const std::vector<std::string>& names) {
  std::set<std::string> needed(names.begin(), names.end());
  std::vector<std::string> unread = names;
  std::set<std::string> defined;
  for (const Symbol symbol : symbols_of(model)) defined.insert(name_of(model, symbol));
  std::vector<std::string> measures;
  for (const Definition& measure : model.measures) measures.push_back(measure.name);
  bool has_misspelling = false;
  const auto read = [&](const Formula& formula) {
    for (Lexer lexer(formula.text, {}); lexer.peek().kind != Token::Kind::End;) {
      const Token token = lexer.next();
      if (!token.is_name() || lexer.peek().is("(") || lexer.peek().is("{")) continue;
      if (needed.insert(token.text).second) unread.push_back(token.text);
      if (!model.chart && !defined.contains(token.text) &&
          !did_you_mean(token.text, measures).empty())
        has_misspelling = true;
    }
  };
  for (const Balance& balance : model.balances) read(balance.value);
  for (const Function& function : model.functions) read(function.body);
  has_misspelling = false;  // Those were the functions' arguments.
  while (!unread.empty()) {
    const auto found = std::ranges::find(model.measures, unread.back(), &Definition::name);
    unread.pop_back();
    if (found != model.measures.end()) read(found->value);
  }
  // The message about it should be able to name the measure that was meant.
  if (has_misspelling) return;
  std::erase_if(model.measures,
                [&](const Definition& each) { return !needed.contains(each.name); });
}

}  // namespace sojourn
