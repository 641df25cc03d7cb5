#include "importers/uml/marte.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/delay.h"
#include "importers/uml/label.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

using Duration = Statechart::Duration;

struct Field {
  std::string_view key;  ///< Empty where only its position tells.
  std::string_view value;
};

/// The items of `a = 1, b`, the inside of a tuple.
std::vector<Field> fields_of(std::string_view inside) {
  std::vector<Field> fields;
  for (const std::string_view item : split_outside(inside, ',')) {
    Excerpt rest{item, {}};
    const std::string_view key = rest.take_word();
    const bool is_keyed = !rest.text.starts_with("==") && rest.accept("=");
    Field field{is_keyed ? key : "", is_keyed ? rest.text : item};
    if (field.value.size() > 1 && field.value.starts_with('\'') && field.value.ends_with('\'')) {
      field.value = field.value.substr(1, field.value.size() - 2);
    }
    fields.push_back(field);
  }
  return fields;
}

std::string_view field(const std::vector<Field>& fields,
                       std::initializer_list<std::string_view> keys) {
  const auto found =
      std::ranges::find_if(fields, [&](auto& each) { return is_one_of(each.key, keys); });
  return found == fields.end() ? std::string_view() : found->value;
}

/// What turns a frequency into one per second.
std::optional<std::string> frequency_scale(std::string_view unit) {
  if (is_one_of(unit, {"Hz"})) return "";
  if (is_one_of(unit, {"kHz"})) return " * 1000";
  if (unit == "MHz") return " * 1e6";
  if (unit == "GHz") return " * 1e9";
  if (unit == "rpm") return " / 60";
  const std::size_t slash = unit.find('/');
  const auto time = slash == kNowhere ? std::nullopt : unit_scale(unit.substr(slash + 1));
  if (!time) return std::nullopt;
  return time->empty() ? "" : fmt::format(" / (1{})", *time);
}

bool is_statistic(std::string_view word) {
  return is_one_of(word, {"mean", "determ", "min", "max", "variance", "sigma", "range", "percent",
                          "percentile", "distribution", "dist", "other"});
}

/// A requirement or a result says nothing about how long something takes.
bool is_source(std::string_view word) {
  return is_one_of(word, {"est", "meas", "calc", "req", "assm", "pred", "msr"});
}

}  // namespace

std::string without_dollars(std::string_view text) {
  return replace_all(text, "$", "");
}

MarteVariables::MarteVariables(const Repository& repository) {
  for (const Element& element : repository.elements) {
    for (const auto& [tag, text] : element.tags) {
      if (tag != "context" && tag != "contextParams") continue;
      for (const std::string_view declaration : split_outside(text, ',')) {
        const std::size_t dollar = declaration.find('$');
        const std::size_t equals = declaration.find('=');
        if (dollar == kNowhere || equals == kNowhere || equals < dollar) continue;
        const std::string name(Excerpt{declaration.substr(dollar + 1), {}}.take_word());
        std::string_view value = trim(declaration.substr(equals + 1));
        const bool is_series = value.find_first_of("{[") == 0 && value.size() > 1;
        if (is_series) value = split_outside(value.substr(1, value.size() - 2), ',').front();
        if (is_series) value = value.substr(0, value.find(".."));
        if (const auto tuple = bracketed(value); tuple && tuple->name.empty()) {
          const std::vector<Field> fields = fields_of(tuple->inside);
          value = field(fields, {"value", "expr", ""});
          const bool is_placed = fields.size() > 1 && fields[1].key.empty();
          units.emplace(name, is_placed ? fields[1].value : field(fields, {"unit"}));
        }
        const SourceLocation where = repository.where(element);
        if (name.empty() || !is_expression(without_dollars(value))) continue;
        all.push_back(
            {{name, Formula(without_dollars(value), where), {where}}, &element, is_series});
      }
    }
  }
}

void MarteReader::read_variables(const Element& machine) {
  for (const bool own : {true, false}) {
    for (const auto& [definition, context, is_series] : variables_.all) {
      if (own ? context != &machine : is_machine(*context)) continue;
      machine_.parameters.push_back(definition);
      if (!is_series) continue;
      warn(machine_.warnings, definition.origin.where,
           fmt::format(
               "`${0}` has several values, and the first, {1}, is taken; a study can vary `{0}`",
               definition.name, definition.value.text));
    }
  }
}

MarteReader::Quantity MarteReader::quantity(std::string_view text) const {
  Quantity found;
  // The value of a tuple may be a tuple: ('assm', 'mean', (5, 'ms')).
  constexpr int kDeepest = 3;
  for (int depth = 0; depth < kDeepest; ++depth) {
    const std::optional<Bracketed> tuple = bracketed(text);
    if (!tuple || !tuple->name.empty()) break;
    text = {};
    for (const auto& [key, value] : fields_of(tuple->inside)) {
      // `min` is a unit first, and a statistic after one.
      const bool is_given = !is_one_of(value, {"-", "null"});
      const bool is_unit = !text.empty() && found.unit.empty() &&
                           (unit_scale(value) || frequency_scale(value) ||
                            (is_given && !is_statistic(value) && !is_source(value)));
      if (key == "unit" || (key.empty() && is_unit)) {
        found.unit = value;
      } else if (key == "statQ" || (key.empty() && is_statistic(value))) {
        found.statistic = value;
      } else if (key == "source" || (key.empty() && is_source(value))) {
        found.source = value;
      } else if (is_one_of(key, {"", "value", "expr"}) && text.empty() && is_given) {
        text = value;
      }
    }
  }
  found.value = without_dollars(trim(text));
  if (!is_expression(found.value)) {
    const std::size_t unit = found.value.find_last_of(" 0123456789") + 1;
    if (unit_scale(found.value.substr(unit)) || frequency_scale(found.value.substr(unit))) {
      found.unit = found.value.substr(unit);
      found.value = std::string(trim(found.value.substr(0, unit)));
    }
  }
  const auto own = variables_.units.find(found.value);
  if (own != variables_.units.end() && !own->second.empty()) found.unit = own->second;
  return found;
}

std::optional<std::string_view> MarteReader::scale(const Quantity& time,
                                                   const SourceLocation& where) {
  if (!time.unit.empty()) return unit_scale(time.unit);
  warn(machine_.warnings, where,
       fmt::format("the time `{}` has no unit, and is taken as seconds", time.value));
  return "";
}

std::optional<Duration> MarteReader::duration(const Quantity& given, const SourceLocation& where) {
  Quantity time = given;
  if (const auto call = bracketed(given.value); call && !call->name.empty()) {
    // MARTE's distributions take their unit as a last argument, and `exp` takes the mean.
    std::vector<std::string_view> arguments = split_outside(call->inside, ',');
    if (arguments.size() > 1 && unit_scale(arguments.back())) {
      time.unit = arguments.back();
      arguments.pop_back();
    }
    std::string list;
    for (const std::string_view each : arguments) {
      list.append(list.empty() ? "" : ", ").append(fields_of(each).front().value);
    }
    const auto factor = scale(time, where);
    if (!factor || !is_expression(fmt::format("f({})", list))) return std::nullopt;
    if (is_one_of(call->name, {"exp", "exponential"}) && arguments.size() == 1) {
      return Duration{Duration::Kind::Exponential,
                      wrap("1 / (", scaled(Formula(list, where), *factor), ")")};
    }
    if (is_one_of(call->name, {"uniform"})) {
      return read_distribution(Formula(fmt::format("uniform({})", list), where), *factor);
    }
    if (!is_one_of(call->name, {"min", "max", "abs", "sqrt", "log"})) return std::nullopt;
  }
  const std::optional<std::string_view> factor = scale(time, where);
  if (!factor || !is_expression(time.value)) return std::nullopt;
  const Formula seconds = scaled(Formula(time.value, where), *factor);
  if (time.statistic == "determ" || time.value == "0")
    return Duration{Duration::Kind::Deterministic, seconds};
  if (time.statistic == "min" || time.statistic == "max") {
    warn(machine_.warnings, where,
         "a time of which only one bound is given is taken to be that bound");
    return Duration{Duration::Kind::Deterministic, seconds};
  }
  if (!time.statistic.empty() && time.statistic != "mean") return std::nullopt;
  warn(machine_.warnings, where,
       "times that name no distribution are taken as the means of exponential ones; "
       "`statQ=determ` makes one fixed");
  return Duration{Duration::Kind::Exponential, wrap("1 / (", seconds, ")")};
}

std::optional<Duration> MarteReader::rate(const Quantity& frequency, const SourceLocation& where) {
  const std::optional<std::string> factor =
      frequency.unit.empty() ? "" : frequency_scale(frequency.unit);
  if (!factor || !is_expression(frequency.value)) return std::nullopt;
  if (frequency.unit.empty()) {
    warn(machine_.warnings, where,
         fmt::format("the rate `{}` has no unit, and is taken as per second", frequency.value));
  }
  const Formula value = scaled(Formula(frequency.value, where), *factor);
  if (frequency.statistic == "determ")
    return Duration{Duration::Kind::Deterministic, wrap("1 / (", value, ")")};
  warn(machine_.warnings, where,
       "arrivals of which only the rate is given are taken as a Poisson process");
  return Duration{Duration::Kind::Exponential, value};
}

std::optional<Duration> MarteReader::between(std::string_view least, std::string_view most,
                                             const SourceLocation& where) {
  std::vector<Formula> bounds;
  for (const std::string_view text : {least.empty() ? most : least, most.empty() ? least : most}) {
    const Quantity bound = quantity(text);
    if (!is_expression(bound.value)) return std::nullopt;
    const std::optional<std::string_view> factor = scale(bound, where);
    if (!factor) return std::nullopt;
    bounds.push_back(scaled(Formula(bound.value, where), *factor));
  }
  if (bounds[0] == bounds[1]) return Duration{Duration::Kind::Deterministic, bounds[0]};
  warn(machine_.warnings, where,
       "a time of which only the bounds are given is taken as uniform between them");
  return Duration{Duration::Kind::General,
                  Formula(fmt::format("uniform({}, {})", bounds[0].text, bounds[1].text), where)};
}

std::optional<Duration> MarteReader::demand(const Element& element, const std::string& name) {
  const SourceLocation where = repository_.where(element);
  for (const std::string_view tag :
       {"blockT", "selfDelay", "extOpDemand", "servDemand", "PAextOp", "PAdelay"}) {
    if (trim(element.tag(tag)).empty()) continue;
    machine_.refuse(fmt::format("{} {}", name, tag), fmt::format("the annotation `{}`", tag),
                    where);
  }
  for (const std::string_view tag : {"hostDemand", "execTime", "PAdemand", "RTduration"}) {
    std::map<std::string, std::string_view> by_statistic;
    for (const auto& [key, text] : element.tags) {
      if (key != tag) continue;
      const std::string_view list = trim(text);
      for (const std::string_view each :
           split_outside(list.starts_with('{') ? list.substr(1, list.size() - 2) : list, ',')) {
        const Quantity time = quantity(each);
        if (each.empty() || is_one_of(time.source, {"req", "pred"})) continue;
        by_statistic.emplace(time.statistic, each);
      }
    }
    if (by_statistic.empty()) continue;
    const auto has = [&](const char* statistic) { return by_statistic.contains(statistic); };
    auto best = by_statistic.begin();
    if (has("mean") || has("determ")) best = by_statistic.find(has("determ") ? "determ" : "mean");
    const bool has_bounds = best->first == "max" && has("min");
    const std::optional<Duration> found = has_bounds
                                              ? between(by_statistic["min"], best->second, where)
                                              : duration(quantity(best->second), where);
    if (!found) {
      machine_.refuse(fmt::format("{} {}", name, tag),
                      fmt::format("the time `{}`", one_line(best->second)), where);
    }
    return found;
  }
  return std::nullopt;
}

Formula MarteReader::plain(const Element& element,
                           std::initializer_list<std::string_view> tags) const {
  for (const std::string_view tag : tags) {
    const std::string value = quantity(element.tag(tag)).value;
    if (!value.empty()) return Formula(value, repository_.where(element));
  }
  return {};
}

Formula MarteReader::probability(const Element& element) const {
  return plain(element, {"prob", "probability", "PAprob", "occurrenceProb"});
}

Formula MarteReader::servers(const Element& element) const {
  return plain(element, {"poolSize", "resMult", "PAcapacity"});
}

Formula MarteReader::repetitions(const Element& element) const {
  const Formula count = plain(element, {"rep", "PArep"});
  return count.text == "1" || count.text == "1.0" ? Formula() : count;
}

std::optional<MarteReader::Workload> MarteReader::workload(const Element& element,
                                                           const std::string& name) {
  const std::string_view text = trim(element.tag("pattern"));
  if (text.empty()) return std::nullopt;
  const SourceLocation where = repository_.where(element);
  std::optional<Bracketed> pattern = bracketed(text);
  if (pattern && pattern->name.empty()) pattern = bracketed(pattern->inside);
  const std::string_view sort = pattern ? Excerpt{pattern->name, {}}.take_word() : "";
  const std::vector<Field> fields = pattern ? fields_of(pattern->inside) : std::vector<Field>();
  const std::string_view frequency = field(fields, {"arrivalRate"});
  Quantity gap = quantity(
      field(fields, {"interArrivalTime", "interArrT", "period", "extDelay", "distribution"}));
  Workload found;
  if (sort == "closed") {
    found.population = Formula(quantity(field(fields, {"population", ""})).value, where);
    if (!gap.value.empty()) found.gap = duration(gap, where);
    if (!found.population.empty() && (found.gap || gap.value.empty())) return found;
  } else if (is_one_of(sort, {"open", "periodic", "aperiodic"}) &&
             field(fields, {"jitter"}).empty()) {
    if (gap.value.empty() && frequency.empty() && fields.front().key.empty()) {
      gap = quantity(fields.size() > 1 && unit_scale(fields[1].value)
                         ? fmt::format("({})", pattern->inside)
                         : std::string(fields.front().value));
    }
    if (sort == "periodic") gap.statistic = "determ";
    found.gap = frequency.empty() ? duration(gap, where) : rate(quantity(frequency), where);
    if (found.gap) return found;
  }
  machine_.refuse(name + " pattern", fmt::format("the arrival pattern `{}`", one_line(text)),
                  where);
  return std::nullopt;
}

}  // namespace sojourn::uml
