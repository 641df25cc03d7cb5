#include "importers/nets/firing_rules.h"

#include <algorithm>
#include <set>

#include "importers/nets/terms.h"
#include "solver/expression/names.h"
#include "solver/model/effects.h"

namespace sojourn::nets {
namespace {

using enum Operation;

void add_to(std::map<std::string, Syntax>& arcs, const std::string& place, Syntax times) {
  Syntax& sum = arcs[place];
  sum = folded(Add, std::move(sum), std::move(times));
}

/// The expression as it reads once the tokens are taken.
Syntax after_taking(Syntax syntax, const std::map<std::string, Syntax>& taken) {
  if (syntax.kind == Syntax::Kind::Name && taken.contains(syntax.name)) {
    return operation(Subtract, syntax, taken.at(syntax.name));
  }
  for (Syntax& operand : syntax.operands) operand = after_taking(std::move(operand), taken);
  return syntax;
}

bool mentions(const Syntax& syntax, const std::function<bool(const std::string&)>& test) {
  return contains(syntax, [&](const Syntax& part) {
    return part.kind == Syntax::Kind::Name && test(part.name);
  });
}

}  // namespace

std::vector<Syntax> Surroundings::conditions(const Formula& guard) const {
  std::vector<Syntax> all;
  for (const auto& [place, times] : inputs)
    all.push_back(operation(GreaterEqual, named(place), times));
  for (const auto& [place, times] : inhibitors) all.push_back(operation(Less, named(place), times));
  if (!guard.empty()) all.push_back(parse_formula(guard));
  return all;
}

std::vector<Surroundings> surroundings_of(const Model& net) {
  std::map<std::string_view, std::size_t> index;
  for (std::size_t i = 0; i < net.events.size(); ++i) index.emplace(net.events[i].name, i);
  std::vector<Surroundings> all(net.events.size());
  for (const Arc& arc : net.arcs) {
    Syntax times = arc.multiplicity.empty() ? number(1) : parse_formula(arc.multiplicity);
    if (const auto giver = index.find(arc.from); giver != index.end()) {
      add_to(all[giver->second].outputs, arc.to, std::move(times));
    } else if (const auto taker = index.find(arc.to); taker == index.end()) {
      continue;
    } else if (arc.inhibitor) {
      all[taker->second].inhibitors.emplace(arc.from, std::move(times));
    } else {
      add_to(all[taker->second].inputs, arc.from, std::move(times));
    }
  }
  return all;
}

void append(Formula& list, const std::string& item) {
  list.text += (list.empty() ? "" : ", ") + item;
}

void limit_endless_servers(Model& net, const std::function<bool(const Syntax&)>& varies) {
  if (std::ranges::all_of(net.events, [](const Event& event) { return event.servers.empty(); }))
    return;
  const std::vector<Surroundings> arcs = surroundings_of(net);
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    Formula& servers = net.events[i].servers;
    std::vector<Syntax> idle;
    bool always_takes = false;
    for (const auto& [place, times] : arcs[i].inputs) {
      if (varies(times)) idle.push_back(operation(Equal, times, number(0)));
      always_takes = always_takes || (!varies(times) && literal(times) != 0);
    }
    if (servers.empty() || always_takes) continue;
    constexpr double kMoreThanAnyTokens = 1e10;
    const Syntax many = servers.text == "INF" ? number(kMoreThanAnyTokens) : parse_formula(servers);
    servers.text =
        idle.empty() ? "" : spelt(call("IF", {all_of(std::move(idle)), number(1), many}));
  }
}

void guard_capacities(Model& net, const std::map<std::string, Formula, std::less<>>& capacities) {
  if (capacities.empty()) return;
  const std::vector<Surroundings> arcs = surroundings_of(net);
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    Event& event = net.events[i];
    std::vector<Syntax> conditions;
    for (const auto& [place, given] : arcs[i].outputs) {
      const auto capacity = capacities.find(place);
      if (capacity == capacities.end()) continue;
      const auto taken = arcs[i].inputs.find(place);
      const Syntax gain =
          taken == arcs[i].inputs.end() ? given : folded(Subtract, given, taken->second);
      conditions.push_back(
          operation(LessEqual, folded(Add, named(place), gain), parse_formula(capacity->second)));
    }
    if (conditions.empty()) continue;
    if (!event.guard.empty()) conditions.insert(conditions.begin(), parse_formula(event.guard));
    event.guard = Formula(spelt(all_of(std::move(conditions))), event.origin.where);
  }
}

void restart_on_taking(Model& net) {
  const std::vector<Surroundings> arcs = surroundings_of(net);
  std::map<std::size_t, std::vector<Syntax>> needs;
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    const Event& event = net.events[i];
    if (event.timing != Timing::Deterministic && event.timing != Timing::General) continue;
    // Taking tokens cannot set off an inhibitor.
    needs[i] = Surroundings{arcs[i].inputs, {}, {}}.conditions(event.guard);
  }
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    const Surroundings& fired = arcs[i];
    std::set<std::string> refilled;
    for (const auto& entry : fired.outputs) refilled.insert(entry.first);
    for (const Update& update : updates_of(net.events[i])) refilled.insert(update.place);
    for (const auto& [other, conditions] : needs) {
      // Only a condition that the taking can break and the putting can mend is of interest.
      std::vector<Syntax> at_risk;
      for (const Syntax& condition : conditions) {
        if (mentions(condition, [&](const std::string& p) { return fired.inputs.contains(p); }) &&
            mentions(condition, [&](const std::string& p) { return refilled.contains(p); })) {
          at_risk.push_back(after_taking(condition, fired.inputs));
        }
      }
      if (other == i || at_risk.empty()) continue;
      Syntax broken = all_of(std::move(at_risk));
      if (broken.kind == Syntax::Kind::Operator && broken.operation == GreaterEqual) {
        broken.operation = Less;
      } else {
        broken = operation(Not, std::move(broken));
      }
      append(net.events[i].resets, spell_name(net.events[other].name) + " WHEN " + spelt(broken));
    }
  }
}

}  // namespace sojourn::nets
