#include "solver/statespace/explorer.h"

#include <fmt/core.h>

#include <cmath>

#include "solver/statespace/growth.h"
#include "solver/statespace/interner.h"
#include "solver/statespace/label_table.h"
#include "solver/statespace/memory.h"
#include "solver/statespace/state_table.h"
#include "solver/statespace/vanishing.h"

namespace sojourn {
namespace {

class Explorer {
 public:
  Explorer(const System& system, const ExploreOptions& options, const Control& control)
      : system_(system),
        max_states_(
            std::min<std::size_t>(options.max_states, std::numeric_limits<std::int32_t>::max())),
        control_(control),
        table_(system.slot_names().size()),
        remover_(system, options.max_states, control),
        ledger_(system),
        label_index_(graph_.labels, system.events().size()),
        change_index_(graph_.clock_changes),
        count_index_(graph_.immediate_counts) {
    for (const TimedEvent& event : system.events()) {
      graph_.events.push_back({event.name, event.timing, event.where});
    }
  }

  TangibleGraph run(const std::vector<Start>& starts) && {
    add_initial(starts);
    std::vector<std::int32_t> state(system_.slot_names().size());
    // The table is the queue of the breadth-first search, so rows are written in order.
    for (std::size_t id = 0; id < table_.size(); ++id) {
      if (id % 256 == 0) control_.poll();
      if (id % 16384 == 16383) watch_memory();
      if (table_.size() > max_states_) {
        stop(fmt::format("the state space has more than {} states, the limit (--max-states)",
                         max_states_));
      }
      table_.states().unpack(id, state);
      expand(state);
    }
    graph_.states = std::make_shared<PackedStates>(std::move(table_).release());
    return std::move(graph_);
  }

 private:
  void add_initial(const std::vector<Start>& starts) {
    const Settled& settled = remover_.settle(possible_starts(system_, starts), ledger_);
    for (std::size_t i = 0; i < settled.states.size(); ++i) {
      graph_.initial.push_back({table_.intern(settled.states.state(i)),
                                settled.states.probability(i), change_index_(settled.clocks[i])});
    }
  }

  void expand(StateView state) {
    system_.enabled(state, enabled_);
    double clocks = 0;
    for (const Enabling& enabling : enabled_) {
      const bool has_clock = system_.events()[enabling.event].has_clock();
      if (has_clock) clocks += enabling.value;
      ledger_.open(enabled_, enabling.event);
      system_.fire(state, enabling.event, steps_);
      const Settled& settled = remover_.settle(steps_, ledger_);
      ArcLabel label{enabling.event,
                     0,
                     settled.immediates.empty() ? 0 : count_index_(settled.immediates),
                     has_clock ? 0 : enabling.value,
                     1,
                     has_clock ? system_.tie_weight(state, enabling.event) : 1};
      for (std::size_t i = 0; i < settled.states.size(); ++i) {
        label.clocks = settled.clocks[i].empty() ? 0 : change_index_(settled.clocks[i]);
        label.probability = settled.states.probability(i);
        graph_.arcs.push_back({table_.intern(settled.states.state(i)), label_index_(label)});
      }
    }
    graph_.first_arc.push_back(graph_.arcs.size());
    if (clocks > graph_.concurrent_clocks) {
      graph_.concurrent_clocks = static_cast<int>(clocks);
      graph_.concurrent_events.clear();
      for (const Enabling& enabling : enabled_) {
        if (system_.events()[enabling.event].has_clock())
          graph_.concurrent_events.push_back(enabling.event);
      }
    }
  }

  void watch_memory() {
    control_.report({fmt::format("Exploring: {} states", table_.size()), {}});
    constexpr std::size_t kBytesPerLabel = 3 * sizeof(ArcLabel);
    const auto used = static_cast<double>(table_.bytes() + graph_.arcs.size() * sizeof(GraphArc) +
                                          graph_.first_arc.size() * sizeof(std::uint64_t) +
                                          graph_.labels.size() * kBytesPerLabel);
    // An array that doubles needs room for its copy.
    if (used > available_memory()) {
      stop(fmt::format("the first {} states take {}, and memory would not hold many more",
                       table_.size(), format_bytes(used)));
    }
  }

  [[noreturn]] void stop(const std::string& why) const {
    throw LimitError(fmt::format("{}. {}", why, describe_growth(system_, table_.states())));
  }

  const System& system_;
  std::size_t max_states_;
  const Control& control_;
  TangibleGraph graph_;
  StateTable table_;
  VanishingRemover remover_;
  ClockLedger ledger_;
  LabelTable label_index_;
  Interner<ClockChange> change_index_;
  Interner<std::vector<ImmediateCount>> count_index_;
  std::vector<Enabling> enabled_;
  Outcomes steps_;
};

}  // namespace

Outcomes possible_starts(const System& system, const std::vector<Start>& starts) {
  Outcomes all;
  if (starts.empty()) {
    system.start({}, all);
    return all;
  }
  double total = 0;
  for (const Start& start : starts) total += start.weight >= 0 ? start.weight : std::nan("");
  if (!std::isfinite(total) || total == 0) {
    throw UsageError("the weights of the start states must not be negative, nor all 0");
  }
  Outcomes part;
  for (const Start& start : starts) {
    system.start(start.changes, part);
    for (std::size_t i = 0; i < part.size() && start.weight > 0; ++i) {
      all.add(part.state(i), start.weight / total * part.probability(i));
    }
  }
  return all;
}

TangibleGraph explore(const System& system, const ExploreOptions& options, const Control& control) {
  return Explorer(system, options, control).run(options.start);
}

}  // namespace sojourn
