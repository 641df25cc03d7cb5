#include "solver/statespace/explorer.h"

#include <fmt/core.h>

#include <cmath>

#include "solver/statespace/expander.h"
#include "solver/statespace/growth.h"
#include "solver/statespace/memory.h"
#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

/// A breadth-first search whose queue is the table of states. Threads expand neighbouring runs of
/// the queue and only read the table; then one enters the new states in order. So the numbers are
/// those of a search by one thread.
class Explorer {
 public:
  Explorer(const System& system, const ExploreOptions& options, const Control& control)
      : system_(system),
        max_states_(
            std::min<std::size_t>(options.max_states, std::numeric_limits<std::int32_t>::max())),
        control_(control),
        footprints_(find_footprints(system)),
        table_(system.slot_names().size()),
        label_index_(graph_.labels, system.events().size()),
        change_index_(graph_.clock_changes),
        count_index_(graph_.immediate_counts) {
    for (const TimedEvent& event : system.events()) {
      graph_.events.push_back({event.name, event.timing, event.where, event.tie_rank});
    }
  }

  TangibleGraph run(const std::vector<Start>& starts) && {
    constexpr std::size_t kWatchPeriod = 1U << 20U;
    add_initial(starts);
    for (std::size_t watched = 0; graph_.size() < table_.size();) {
      if (table_.size() > max_states_) {
        stop(fmt::format("the state space has more than {} states, the limit (--max-states)",
                         max_states_));
      }
      if (const std::size_t work = graph_.arcs.size() + graph_.size() * table_.states().words();
          work > watched + kWatchPeriod) {
        watched = work;
        watch_memory();
      }
      expand_batch();
    }
    for (Worker& worker : workers_) write_arcs(worker);
    graph_.states = std::make_shared<PackedStates>(std::move(table_).release());
    return std::move(graph_);
  }

 private:
  struct Worker {
    std::unique_ptr<Expander> expander;
    std::vector<std::uint32_t> label;  ///< The graph's number for each of the expander's labels.
    /// Where its last arcs go, if they are not written yet.
    std::optional<std::size_t> first_arc;
  };

  void add_initial(const std::vector<Start>& starts) {
    VanishingRemover remover(system_, max_states_, control_);
    const Settled& settled = remover.settle(possible_starts(system_, starts), ClockLedger(system_));
    for (std::size_t i = 0; i < settled.states.size(); ++i) {
      graph_.initial.push_back({table_.intern(settled.states.state(i)),
                                settled.states.probability(i), change_index_(settled.clocks[i])});
    }
  }

  void expand_batch() {
    constexpr std::size_t kArcsPerRun = 16384;
    constexpr std::size_t kFewestStatesShared = 128;
    const std::size_t first = graph_.size();
    const std::size_t waiting = table_.size() - first;
    const std::size_t run = 1 + kArcsPerRun * first / (graph_.arcs.size() + first + 1);
    const std::size_t parts = waiting < 2 * kFewestStatesShared
                                  ? 1
                                  : std::min(waiting / kFewestStatesShared, thread_count());
    const std::size_t batch = std::min(waiting, parts * run);
    while (workers_.size() < parts) {
      workers_.push_back(
          {std::make_unique<Expander>(system_, table_, footprints_, max_states_, control_),
           {},
           {}});
    }
    const auto work = [&](std::size_t part) {
      write_arcs(workers_[part]);
      workers_[part].expander->expand(first + batch * part / parts,
                                      first + batch * (part + 1) / parts);
    };
    parts == 1 ? work(0) : in_parallel(parts, work);
    for (std::size_t part = 0; part < parts; ++part) {
      const Expansion& result = workers_[part].expander->result;
      if (result.failure) std::rethrow_exception(result.failure);
      commit(workers_[part]);
      if (result.misfit.empty()) continue;
      for (Worker& worker : workers_) write_arcs(worker);
      table_.make_fit(result.misfit);
      workers_.clear();
      return;
    }
  }

  /// The serial part. It leaves the writing of the arcs to the worker's next turn.
  void commit(Worker& worker) {
    constexpr std::size_t kAhead = 16;
    Expansion& result = worker.expander->result;
    const std::size_t words = table_.states().words();
    for (std::size_t i = 0; i < result.absent.size(); ++i) {
      if (i + kAhead < result.absent.size())
        table_.prefetch(result.hashes[result.absent[i + kAhead]]);
      const std::size_t arc = result.absent[i];
      result.targets[arc] = table_.intern({&result.keys[arc * words], words}, result.hashes[arc]);
    }
    const TangibleGraph& own = worker.expander->tables;
    while (worker.label.size() < own.labels.size()) {
      ArcLabel label = own.labels[worker.label.size()];
      if (label.immediates != 0)
        label.immediates = count_index_(own.immediate_counts[label.immediates]);
      if (label.clocks != 0) label.clocks = change_index_(own.clock_changes[label.clocks]);
      worker.label.push_back(label_index_(label));
    }
    const std::size_t first = graph_.arcs.size();
    graph_.arcs.make_room(
        first + result.arcs(),
        {static_cast<StateId>(table_.size() - 1),
         static_cast<std::uint32_t>(std::max<std::size_t>(graph_.labels.size(), 1) - 1)});
    for (const std::uint32_t end : result.ends)
      graph_.first_arc.push_back(static_cast<std::uint32_t>(first + end));
    worker.first_arc = first;
    if (result.most_clocks > graph_.concurrent_clocks) note_clocks(result);
  }

  void write_arcs(Worker& worker) {
    if (!worker.first_arc) return;
    const std::size_t first = *worker.first_arc;
    worker.first_arc.reset();
    const Expansion& result = worker.expander->result;
    for (std::size_t arc = 0, end = result.arcs(); arc < end; ++arc)
      graph_.arcs.set(first + arc, {result.targets[arc], worker.label[result.labels[arc]]});
  }

  void note_clocks(const Expansion& result) {
    std::vector<Enabling> enabled;
    system_.enabled(table_.states().state(result.busiest), enabled);
    graph_.concurrent_clocks = static_cast<int>(result.most_clocks);
    graph_.concurrent_events.clear();
    for (const Enabling& enabling : enabled) {
      if (system_.events()[enabling.event].has_clock())
        graph_.concurrent_events.push_back(enabling.event);
    }
  }

  void watch_memory() {
    control_.report({fmt::format("Exploring: {} states", table_.size()), {}});
    const std::size_t bytes_per_label = (2 + workers_.size()) * 3 * sizeof(ArcLabel);
    const auto used =
        static_cast<double>(table_.bytes() + graph_.arcs.bytes() + graph_.first_arc.bytes() +
                            graph_.labels.size() * bytes_per_label);
    // A graph that leaves less than this could not be solved either.
    if (used / 2 > available_memory()) {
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
  std::vector<Footprint> footprints_;
  TangibleGraph graph_;
  StateTable table_;
  LabelTable label_index_;
  Interner<ClockChange> change_index_;
  Interner<std::vector<ImmediateCount>> count_index_;
  std::vector<Worker> workers_;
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
  const ThreadLimit limit(options.threads);
  return Explorer(system, options, control).run(options.start);
}

}  // namespace sojourn
