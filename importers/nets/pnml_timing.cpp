#include <algorithm>
#include <cmath>
#include <sstream>

#include "importers/nets/pnml_draft.h"
#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

constexpr std::string_view kTool = "StochasticPetriNet";

Formula property_of(XmlElement part, std::string_view key) {
  for (const XmlElement property : part.children("property")) {
    if (property.attribute("key") == key) return Formula(property.text(), property.where());
  }
  return Formula("", part.where());
}

std::vector<double> numbers_in(const Formula& list) {
  std::vector<double> numbers;
  std::istringstream in(list.text);
  for (std::string part; std::getline(in, part, ';');) {
    const std::optional<double> number = parse_decimal(part);
    if (!number)
      throw ModelError(list.where, fmt::format("the parameter `{}` is not a number", part));
    numbers.push_back(*number);
  }
  return numbers;
}

/// The two tools use one annotation with different parameters: ProM has those of Apache Commons
/// Math, and pm4py those of SciPy. From version 0.2 on, ProM annotates the net as well.
bool is_from_pm4py(XmlElement net, XmlElement part) {
  return part.attribute("version") == "0.2" && !tool_part(net, kTool);
}

class Annotation {
 public:
  Annotation(XmlElement part, bool is_pm4py, Draft::Transition& transition, Draft& draft)
      : where_(part.where()), is_pm4py_(is_pm4py), transition_(transition), draft_(draft) {}

  /// False if Sojourn has no such distribution.
  bool apply(const std::string& type, const std::vector<double>& p) {
    const std::size_t count = p.size();
    // SciPy's location shifts a distribution.
    const bool is_scipy = count == 3 && p[1] == 0;
    if (type == "DETERMINISTIC" && count == 1) {
      set(Draft::Value::Delay, p[0]);
    } else if (type == "EXPONENTIAL" && count == 1) {
      set(is_pm4py_ ? Draft::Value::Rate : Draft::Value::MeanDelay, p[0]);
      assume(is_pm4py_ ? "the parameter is read as a rate, as in pm4py; in ProM it is the mean"
                       : "the parameter is read as the mean, as in ProM; in pm4py it is a rate");
    } else if (type == "UNIFORM" && count == 2) {
      uniform(p[0], is_pm4py_ ? p[0] + p[1] : p[1]);
    } else if (type == "NORMAL" && count == 2) {
      family("normal", {p[0], p[1]});
      assume("the normal distribution is cut off below 0");
    } else if (type == "LOGNORMAL" && (count == 2 || is_scipy)) {
      family("lognormal", is_scipy ? std::vector{std::log(p[2]), p[0]} : p);
    } else if (type == "GAMMA" && (count == 2 || is_scipy)) {
      family("gamma", {p[0], 1 / p.back()});
    } else if (type == "WEIBULL" && count == 2) {
      family("weibull", p);
    } else {
      return false;
    }
    return true;
  }

 private:
  [[nodiscard]] Formula formula(double value) const {
    return Formula(fmt::format("{}", value), where_);
  }

  void set(Draft::Value kind, double value) {
    transition_.kind = kind;
    transition_.value = formula(value);
  }

  void family(std::string name, const std::vector<double>& arguments) {
    transition_.kind = Draft::Value::Family;
    transition_.value = Formula(std::move(name), where_);
    for (const double argument : arguments) transition_.arguments.push_back(formula(argument));
  }

  void uniform(double from, double to) {
    assume(is_pm4py_ ? "the parameters are read as start and length, as in pm4py; in ProM they are "
                       "the two ends"
                     : "the parameters are read as the two ends, as in ProM; in pm4py they are "
                       "start and length");
    if (from < 0) assume("the uniform distribution is cut off below 0");
    family("uniform", {std::max(from, 0.0), to});
  }

  void assume(const std::string& message) {
    draft_.remarks.add_for(transition_.name.empty() ? transition_.id : transition_.name, where_,
                           message);
  }

  SourceLocation where_;
  bool is_pm4py_;
  Draft::Transition& transition_;
  Draft& draft_;
};

}  // namespace

void read_stochastic_annotation(XmlElement net, XmlElement node, Draft::Transition& transition,
                                Draft& draft) {
  const XmlElement part = tool_part(node, kTool);
  const std::string type = property_of(part, "distributionType").text;
  if (type.empty() || type == "UNDEFINED") return;
  transition.priority = property_of(part, "priority");
  const Formula weight = property_of(part, "weight");
  if (type == "IMMEDIATE") {
    transition.kind = Draft::Value::Weight;
    transition.value = weight.empty() ? Formula("1") : weight;
    return;
  }
  if (type == "DETERMINISTIC") transition.tie_weight = weight;
  const std::string name = transition.name.empty() ? transition.id : transition.name;
  if (parse_decimal(transition.priority.text).value_or(0) != 0) {
    draft.remarks.add_for(name, part.where(),
                          "the priority of a timed transition decides only ties");
  }
  draft.faults.attempt([&] {
    const Formula list = property_of(part, "distributionParameters");
    const std::vector<double> parameters = numbers_in(list);
    if (Annotation(part, is_from_pm4py(net, part), transition, draft).apply(type, parameters))
      return;
    draft.refuse(part.where(), fmt::format("`{}`", name),
                 fmt::format("the distribution {} with {} parameters", type, parameters.size()));
  });
}

void read_execution_policy(XmlElement net, Draft& draft) {
  const Formula policy = property_of(tool_part(net, kTool), "executionPolicy");
  if (policy.empty() || policy.text == "race (enabling memory)") return;
  if (policy.text == "race (age memory)") {
    for (Draft::Transition& transition : draft.transitions) transition.resumes = true;
    return;
  }
  constexpr std::size_t kMostResampled = 500;
  if (policy.text != "race (resampling)" || draft.transitions.size() > kMostResampled) {
    return draft.refuse(policy.where, "the net",
                        fmt::format("the execution policy `{}`", policy.text));
  }
  for (Draft::Transition& transition : draft.transitions) {
    for (const Draft::Transition& other : draft.transitions) {
      const bool has_clock =
          other.kind == Draft::Value::Delay || other.kind == Draft::Value::Family;
      if (has_clock && &other != &transition) transition.resets.push_back(other.id);
    }
  }
}

}  // namespace sojourn::nets
