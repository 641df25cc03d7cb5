#include "importers/nets/draft.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/nets/density.h"
#include "importers/nets/drawing.h"
#include "importers/nets/firing_rules.h"
#include "importers/nets/terms.h"
#include "importers/nets/translator.h"
#include "solver/model/resolver.h"

namespace sojourn::nets {
namespace {

using Use = Translator::Use;
using Value = Draft::Value;

/// One line, without white space at either end.
std::string tidy(std::string_view name) {
  std::string line;
  for (const char c : with_plain_spaces(name)) {
    const bool is_blank = static_cast<unsigned char>(c) <= ' ' || c == 0x7F;
    if (!is_blank || (!line.empty() && line.back() != ' ')) line += is_blank ? ' ' : c;
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string in_capitals(std::string name) {
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return name;
}

Formula spelt_formula(const Syntax& syntax, const SourceLocation& where) {
  return Formula(spelt(syntax), where);
}

/// Clears a clause that is the same number in all events that compete, since it decides nothing.
void drop_if_equal(std::vector<Event>& events, Formula Event::*clause, bool of_immediates) {
  std::set<std::string> texts;
  for (const Event& event : events) {
    const bool is_immediate = event.timing == Timing::Immediate;
    if (is_immediate != of_immediates || event.timing == Timing::Exponential) continue;
    if (event.timing != Timing::General || !(event.*clause).empty())
      texts.insert((event.*clause).text);
  }
  if (texts.size() != 1 || texts.begin()->find_first_not_of("0123456789") != std::string::npos)
    return;
  for (Event& event : events) event.*clause = {};
}

class Finisher {
 public:
  explicit Finisher(Draft& draft)
      : draft_(draft), translator_(draft.dialect, vocabulary_, draft.remarks) {}

  Model run() && {
    draft_.faults.throw_if_any();
    name_everything();
    add_parameters();
    for (std::size_t i = 0; i < draft_.places.size(); ++i) {
      attempt([&] { model_.places[i].tokens = formula(draft_.places[i].tokens, Use::Count, "0"); });
    }
    for (std::size_t i = 0; i < draft_.transitions.size(); ++i) {
      attempt([&] { set_timing(draft_.transitions[i], model_.events[i]); });
      attempt([&] { set_clauses(draft_.transitions[i], model_.events[i]); });
    }
    for (const Draft::Arc& arc : draft_.arcs) attempt([&] { add_arc(arc); });
    draft_.faults.throw_if_any();
    add_measures();
    drop_if_equal(model_.events, &Event::priority, true);
    for (Event& event : model_.events) {
      if (event.priority.text == "1") event.priority = {};
    }
    drop_if_equal(model_.events, &Event::tie_rank, false);
    drop_if_equal(model_.events, &Event::tie_weight, false);
    limit_endless_servers(model_, [&](const Syntax& syntax) { return translator_.varies(syntax); });
    guard_capacities(model_, vocabulary_.capacities);
    if (draft_.dialect == Dialect::Oris) restart_on_taking(model_);
    draw(draft_, model_);
    return std::move(model_);
  }

 private:
  template <typename Step>
  void attempt(const Step& step) {
    draft_.faults.attempt(step);
  }

  /// Names that the file has are kept for their first bearers, so a new one never takes their
  /// place.
  std::string fresh(const std::string& name, const SourceLocation& where, bool is_free) {
    if (is_free && !same_keyword(name, "INF")) return name;
    std::string other;
    do {
      other = fmt::format("{}_{}", name, ++repeats_[name] + 1);
    } while (!wanted_.insert(other).second);
    draft_.remarks.add_for(other, where, "the file's name is taken, so it has been given a number");
    return other;
  }

  static std::string name_of(const Draft::Node& node) {
    const std::string name = tidy(node.name);
    return !name.empty() ? name : (tidy(node.id).empty() ? "unnamed" : tidy(node.id));
  }

  std::string add_node(const Draft::Node& node, Vocabulary::Names& names, bool is_place) {
    const std::string wanted = name_of(node);
    std::string name = fresh(wanted, node.where, taken_.insert(wanted).second);
    names.emplace(wanted, name);
    const std::size_t index = is_place ? model_.places.size() : model_.events.size();
    if (!nodes_.emplace(node.id, End{is_place, index}).second) {
      draft_.faults.add({node.where, fmt::format("two nodes have the id `{}`", node.id)});
    }
    return name;
  }

  void name_everything() {
    for (const Draft::Place& place : draft_.places) wanted_.insert(name_of(place));
    for (const Draft::Transition& each : draft_.transitions) wanted_.insert(name_of(each));
    for (const Draft::Definition& each : draft_.parameters) wanted_.insert(tidy(each.name));
    for (const Draft::Definition& each : draft_.measures) wanted_.insert(tidy(each.name));
    for (const Draft::Definition& parameter : draft_.parameters) {
      const std::string wanted = tidy(parameter.name);
      if (wanted.empty() || vocabulary_.parameters.contains(wanted)) {
        throw ModelError(parameter.value.where, wanted.empty()
                                                    ? "a parameter has no name"
                                                    : fmt::format("`{}` is defined twice", wanted));
      }
      const std::string name = fresh(wanted, parameter.value.where, taken_.insert(wanted).second);
      vocabulary_.parameters.emplace(wanted, name);
      if (parameter.is_integer) vocabulary_.integers.insert(name);
    }
    for (const Draft::Place& place : draft_.places) {
      const std::string name = add_node(place, vocabulary_.places, true);
      model_.places.push_back({name, {}, {}, {place.where}});
      vocabulary_.varying.insert(name);
      if (place.capacity)
        vocabulary_.capacities[name] = spelt_formula(number(*place.capacity), place.where);
    }
    for (const Draft::Transition& transition : draft_.transitions) {
      Event event;
      event.name = add_node(transition, vocabulary_.transitions, false);
      event.origin.where = transition.where;
      model_.events.push_back(std::move(event));
    }
    if (draft_.dialect != Dialect::Pipe) return;
    for (std::size_t i = 0; i < draft_.places.size(); ++i) {
      vocabulary_.places.emplace(draft_.places[i].id, model_.places[i].name);
    }
    // In PNML, names may repeat, so resets go by id.
    vocabulary_.transitions.clear();
    for (std::size_t i = 0; i < draft_.transitions.size(); ++i) {
      vocabulary_.transitions.emplace(tidy(draft_.transitions[i].id), model_.events[i].name);
    }
  }

  /// A parameter that reads the marking, itself or through others, becomes a function.
  void add_parameters() {
    std::vector<Definition> all;
    std::multimap<std::string, std::string> users;
    for (const Draft::Definition& parameter : draft_.parameters) {
      Definition& ours =
          all.emplace_back(Definition{vocabulary_.parameters.at(tidy(parameter.name)),
                                      Formula("", parameter.value.where),
                                      {parameter.value.where}});
      if (tidy(parameter.value.text).empty()) continue;
      attempt([&] {
        const Syntax value =
            translator_.translate(parameter.value, parameter.is_integer ? Use::Count : Use::Real);
        ours.value.text = spelt(value);
        contains(value, [&](const Syntax& part) {
          if (part.kind == Syntax::Kind::Name) users.emplace(part.name, ours.name);
          return false;
        });
      });
    }
    std::vector<std::string> open(vocabulary_.varying.begin(), vocabulary_.varying.end());
    while (!open.empty()) {
      auto [user, end] = users.equal_range(open.back());
      for (open.pop_back(); user != end; ++user) {
        if (vocabulary_.varying.insert(user->second).second) open.push_back(user->second);
      }
    }
    std::set<std::string> functions;
    for (Definition& each : all) {
      if (!vocabulary_.varying.contains(each.name)) {
        model_.parameters.push_back(std::move(each));
      } else if (is_builtin(each.name) || !functions.insert(in_capitals(each.name)).second) {
        draft_.faults.add({each.origin.where,
                           fmt::format("`{}` reads the marking, so it must be a function, but one "
                                       "has that name in another case; rename it",
                                       each.name)});
      } else {
        model_.functions.push_back({each.name, {}, std::move(each.value), each.origin});
      }
    }
  }

  /// `usual` is the text for an empty formula; one that equals `needless` is made empty.
  [[nodiscard]] Formula formula(const Formula& text, Use use, const std::string& usual,
                                std::string_view needless = {}) const {
    if (tidy(text.text).empty()) return Formula(usual, text.where);
    Formula ours = spelt_formula(translator_.translate(text, use), text.where);
    if (ours.text == needless) ours.text.clear();
    return ours;
  }

  [[nodiscard]] Delay delay(const Draft::Transition& transition) const {
    const auto value = [&](Use use) { return translator_.translate(transition.value, use); };
    switch (transition.kind) {
      case Value::Missing:
        return {Timing::Exponential, number(1),
                "the file gives no timing, so an exponential delay with rate 1 is assumed"};
      case Value::Weight:
        return {Timing::Immediate, value(Use::Real)};
      case Value::Rate:
        return {Timing::Exponential, value(Use::Real)};
      case Value::Delay:
        return {Timing::Deterministic, value(Use::Real)};
      case Value::Density:
        return delay_of(value(Use::Density));
      case Value::MeanDelay:
        return {Timing::Exponential, reciprocal(value(Use::Real))};
      case Value::Family:
        break;
    }
    std::vector<Syntax> arguments;
    for (const Formula& each : transition.arguments) {
      arguments.push_back(translator_.translate(each, Use::Real));
    }
    return {Timing::General, call(transition.value.text, std::move(arguments))};
  }

  static Syntax reciprocal(Syntax mean) {
    if (literal(mean) == 1) return mean;
    if (mean.kind != Syntax::Kind::Operator || mean.operation != Operation::Divide) {
      return operation(Operation::Divide, number(1), std::move(mean));
    }
    if (literal(mean.operands[0]) == 1) return std::move(mean.operands[1]);
    return operation(Operation::Divide, std::move(mean.operands[1]), std::move(mean.operands[0]));
  }

  void set_timing(const Draft::Transition& transition, Event& event) {
    const SourceLocation& where = transition.where;
    Delay found = delay(transition);
    if (found.timing == Timing::Deterministic && literal(found.value) == 0) {
      const bool has_weight = !transition.tie_weight.empty();
      found = {Timing::Immediate,
               has_weight ? translator_.translate(transition.tie_weight, Use::Real) : number(1),
               "a delay of 0 is read as an immediate transition"};
    }
    if (!found.assumption.empty()) {
      draft_.remarks.add_for(event.name, where, std::string(found.assumption));
    }
    event.timing = found.timing;
    event.value = spelt_formula(found.value, where);
    if (found.timing == Timing::Immediate) return;
    event.servers = transition.has_endless_servers
                        ? Formula("INF", where)
                        : formula(transition.servers, Use::Count, "", "1");
    if (draft_.dialect == Dialect::TimeNet && !event.servers.empty() &&
        translator_.varies(found.value)) {
      event.servers = {};
      draft_.remarks.add_for(
          event.name, where,
          "the delay depends on the marking, so there is one server, as in TimeNET");
    }
  }

  void set_clauses(const Draft::Transition& transition, Event& event) const {
    event.guard = formula(transition.guard, Use::Real, "", "1");
    if (event.timing == Timing::Immediate) {
      event.priority = formula(transition.priority, Use::Count, "1");
    } else if (event.timing != Timing::Exponential) {
      event.tie_rank = formula(transition.priority, Use::Count, "");
      event.tie_weight = formula(transition.tie_weight, Use::Real, "");
      event.resumes = transition.resumes;
    }
    event.updates.where = event.resets.where = transition.where;
    for (const auto& [place, value] : transition.updates) {
      append(event.updates, spell_name(known(vocabulary_.places, place, "place", transition)) +
                                " := " + spelt(translator_.translate(value, Use::Count)));
    }
    for (const std::string& other : transition.resets) {
      append(event.resets,
             spell_name(known(vocabulary_.transitions, other, "transition", transition)));
    }
  }

  static const std::string& known(const Vocabulary::Names& names, const std::string& name,
                                  std::string_view noun, const Draft::Transition& user) {
    if (const auto found = names.find(tidy(name)); found != names.end()) return found->second;
    throw ModelError(user.where, fmt::format("`{}` refers to the {} `{}`, which the net lacks",
                                             name_of(user), noun, name));
  }

  void add_arc(const Draft::Arc& arc) {
    using enum Draft::Arc::Kind;
    for (const std::string& end : {arc.from, arc.to}) {
      if (nodes_.contains(end)) continue;
      throw ModelError(arc.where,
                       fmt::format("an arc ends at `{}`, which is no node of the net", end));
    }
    End from = nodes_.at(arc.from);
    End to = nodes_.at(arc.to);
    const auto name = [&](End end) {
      return end.is_place ? model_.places[end.index].name : model_.events[end.index].name;
    };
    if (from.is_place == to.is_place) {
      throw ModelError(arc.where,
                       fmt::format("an arc joins `{}` and `{}`, which are both {}", name(from),
                                   name(to), to.is_place ? "places" : "transitions"));
    }
    Arc ours{{},
             {},
             arc.kind == Inhibitor,
             formula(arc.multiplicity, Use::Count, "", "1"),
             arc.bends,
             {arc.where}};
    if (arc.kind != Normal && to.is_place) {
      std::swap(from, to);
      std::ranges::reverse(ours.bends);
    }
    ours.from = name(from);
    ours.to = name(to);
    if (arc.kind == Flush) ours.multiplicity.text = flushed(arc, ours.from);
    model_.arcs.push_back(ours);
    if (arc.kind != Test) return;
    std::swap(ours.from, ours.to);
    std::ranges::reverse(ours.bends);
    model_.arcs.push_back(std::move(ours));
  }

  /// What a plain arc beside it leaves of the place.
  [[nodiscard]] std::string flushed(const Draft::Arc& arc, const std::string& place) const {
    const bool starts_at_place = nodes_.at(arc.from).is_place;
    for (const Draft::Arc& other : draft_.arcs) {
      if (other.kind != Draft::Arc::Kind::Normal ||
          other.from != (starts_at_place ? arc.from : arc.to) ||
          other.to != (starts_at_place ? arc.to : arc.from)) {
        continue;
      }
      return fmt::format("MAX(0, {} - ({}))", spell_name(place),
                         formula(other.multiplicity, Use::Count, "1").text);
    }
    return spell_name(place);
  }

  void add_measures() {
    std::set<std::string> taken;
    for (const auto& entry : vocabulary_.parameters) taken.insert(entry.second);
    std::vector<std::string> names;
    for (const Draft::Definition& measure : draft_.measures) {
      const std::string wanted = tidy(measure.name).empty() ? "Measure" : tidy(measure.name);
      names.push_back(fresh(wanted, measure.value.where, taken.insert(wanted).second));
      vocabulary_.measures.emplace(wanted, names.back());
    }
    // A measure that is left out takes with it those that use it.
    for (std::size_t known = 0; known != vocabulary_.measures.size();) {
      known = vocabulary_.measures.size();
      model_.measures.clear();
      for (std::size_t i = 0; i < names.size(); ++i) {
        const Formula& text = draft_.measures[i].value;
        if (names[i].empty()) continue;
        try {
          model_.measures.push_back({names[i],
                                     spelt_formula(translator_.measure(names[i], text), text.where),
                                     {text.where}});
        } catch (const ModelError& error) {
          draft_.remarks.add(text.where, fmt::format("the measure `{}` is left out: {}", names[i],
                                                     error.diagnostics().front().message));
          vocabulary_.measures.erase(std::exchange(names[i], {}));
        }
      }
    }
  }

  struct End {
    bool is_place = false;
    std::size_t index = 0;
  };

  Draft& draft_;
  Vocabulary vocabulary_;
  Translator translator_;
  Model model_;
  std::map<std::string, End> nodes_;  ///< By id.
  std::set<std::string> wanted_;
  std::set<std::string> taken_;
  std::map<std::string, int> repeats_;
};

}  // namespace

void Draft::refuse(const SourceLocation& where, const std::string& subject,
                   const std::string& feature) {
  faults.add({where, fmt::format("{} has {}, which Sojourn lacks", subject, feature)});
}

void finish(Draft draft, LoadedModel& loaded) {
  loaded.model = Finisher(draft).run();
  draft.remarks.append_to(loaded.problems);
}

}  // namespace sojourn::nets
