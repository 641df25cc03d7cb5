#include "solver/statespace/vanishing.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "solver/expression/names.h"
#include "solver/statespace/absorption.h"
#include "solver/statespace/growth.h"
#include "solver/statespace/interner.h"
#include "solver/statespace/state_table.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostVanishing = 2'000'000;

/// The states that immediate events reach from one step. A node is a state followed by the index
/// of its ClockChange, since paths that treat the clocks differently must stay apart.
struct LocalGraph {
  explicit LocalGraph(std::size_t slots) : nodes(slots + 1) {}

  StateTable nodes;
  std::vector<ClockChange> changes;
  std::vector<std::vector<Branch>> branches;
  std::vector<std::vector<ImmediateCount>> choices;  ///< Each event's probability at the node.
};

void refuse_traps(const System& system, const LocalGraph& graph, const Components& components) {
  for (std::size_t node = 0; node < graph.branches.size(); ++node) {
    if (graph.branches[node].empty() || !components.closed[components.of[node]]) continue;
    std::set<EventId> events;
    for (std::size_t other = node; other < graph.branches.size(); ++other) {
      if (components.of[other] != components.of[node]) continue;
      for (const ImmediateCount& choice : graph.choices[other]) events.insert(choice.event);
    }
    std::vector<std::string> names;
    names.reserve(events.size());
    for (const EventId event : events) names.push_back(system.events()[event].name);
    std::vector<std::int32_t> state = graph.nodes.states().state(node);
    state.pop_back();
    throw ModelError(system.events()[*events.begin()].where,
                     fmt::format("{} can fire for ever without time passing, from the state {}; "
                                 "give the cycle an exit or a timed event",
                                 list_names(names), system.describe(state)));
  }
}

}  // namespace

VanishingRemover::VanishingRemover(const System& system, std::size_t max_states,
                                   const Control& control)
    : system_(system),
      max_states_(std::clamp(max_states, kMostVanishing / 20, kMostVanishing)),
      control_(control),
      has_immediates_(std::ranges::count(system.events(), Timing::Immediate, &TimedEvent::timing) >
                      0) {}

const Settled& VanishingRemover::settle(const Outcomes& steps, const ClockLedger& ledger) {
  settled_.states.clear();
  settled_.clocks.clear();
  settled_.immediates.clear();
  if (!follow_chain(steps, ledger)) {
    settled_.immediates.clear();
    search(steps, ledger);
  }
  return settled_;
}

void VanishingRemover::count(EventId event, double times) {
  std::vector<ImmediateCount>& counts = settled_.immediates;
  const auto at = std::ranges::lower_bound(counts, event, {}, &ImmediateCount::event);
  (at != counts.end() && at->event == event ? at : counts.insert(at, {event, 0}))->mean += times;
}

// Most steps have one outcome and a short chain of immediate events without a choice.
bool VanishingRemover::follow_chain(const Outcomes& steps, const ClockLedger& ledger) {
  constexpr int kLongestChain = 16;
  const Outcomes* last = &steps;
  ClockChange change;
  for (int length = 0; length < kLongestChain && last->size() == 1; ++length) {
    const StateView state = last->state(0);
    if (!system_.clocked_events().empty())
      change = ledger.after_step(change, state, last->discarded(0));
    if (!has_immediates_ || !system_.enabled(state, enabled_)) {
      settled_.states.add(state, 1);
      settled_.clocks.push_back(std::move(change));
      return true;
    }
    if (enabled_.size() > 1) return false;
    count(enabled_.front().event, 1);
    state_.assign(state.begin(), state.end());
    system_.fire(state_, enabled_.front().event, next_);
    last = &next_;
  }
  return false;
}

void VanishingRemover::search(const Outcomes& steps, const ClockLedger& ledger) {
  const std::size_t slots = system_.slot_names().size();
  LocalGraph graph(slots);
  Interner<ClockChange> change_index(graph.changes);
  std::vector<std::int32_t> key;
  const auto node_of = [&](const Outcomes& outcomes, std::size_t i, const ClockChange& so_far) {
    key.assign(outcomes.state(i).begin(), outcomes.state(i).end());
    const std::uint32_t change =
        change_index(ledger.after_step(so_far, key, outcomes.discarded(i)));
    key.push_back(static_cast<std::int32_t>(change));
    return graph.nodes.intern(key);
  };
  std::vector<std::uint32_t> roots;
  for (std::size_t i = 0; i < steps.size(); ++i) roots.push_back(node_of(steps, i, {}));

  state_.resize(slots + 1);
  const StateView state = StateView(state_).first(slots);
  for (std::size_t node = 0; node < graph.nodes.size(); ++node) {
    if (node % 1024 == 1023) control_.poll();
    if (node > max_states_) {
      throw LimitError(
          fmt::format("immediate events pass through more than {} states in one instant. {}",
                      max_states_, describe_growth(system_, graph.nodes.states())));
    }
    graph.nodes.states().unpack(node, state_);
    std::vector<Branch>& branches = graph.branches.emplace_back();
    std::vector<ImmediateCount>& choices = graph.choices.emplace_back();
    if (!system_.enabled(state, enabled_)) continue;
    const ClockChange so_far = graph.changes[static_cast<std::size_t>(state_.back())];
    long double total = 0;
    for (const Enabling& choice : enabled_) total += choice.value;
    for (const Enabling& choice : enabled_) {
      const auto share = static_cast<double>(choice.value / total);
      choices.push_back({choice.event, share});
      system_.fire(state, choice.event, next_);
      for (std::size_t i = 0; i < next_.size(); ++i) {
        branches.push_back({node_of(next_, i, so_far), share * next_.probability(i)});
      }
    }
  }

  const Components components =
      find_components(graph.branches.size(), roots, [&](std::uint32_t node, const auto& visit) {
        for (const Branch& branch : graph.branches[node]) visit(branch.target);
      });
  refuse_traps(system_, graph, components);
  std::vector<double> visits(graph.branches.size());
  for (std::size_t i = 0; i < roots.size(); ++i) visits[roots[i]] += steps.probability(i);
  count_visits(graph.branches, components, visits, control_);

  for (std::size_t node = 0; node < visits.size(); ++node) {
    for (const ImmediateCount& choice : graph.choices[node])
      count(choice.event, visits[node] * choice.mean);
    if (!graph.branches[node].empty() || visits[node] == 0) continue;
    graph.nodes.states().unpack(node, state_);
    settled_.states.add(state, visits[node]);
    settled_.clocks.push_back(graph.changes[static_cast<std::size_t>(state_.back())]);
  }
}

}  // namespace sojourn
