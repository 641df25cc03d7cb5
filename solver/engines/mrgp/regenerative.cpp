#include "solver/engines/mrgp/regenerative.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>

#include "solver/engines/clock_sets.h"
#include "solver/numerics/propagator.h"
#include "solver/statespace/components.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

constexpr double kExpectedAdvances = 50;

/// The states that one clock, with one delay, can see while it runs.
struct Subordinated {
  EventId event = 0;
  double delay = 0;
  std::vector<StateId> states;
  std::unordered_map<StateId, std::uint32_t> index;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> entries;  ///< A point, and its state here.
  Chain chain;
  SparseRows early;  ///< Rates to points.
  SparseRows fired;  ///< Probabilities to points.
  std::optional<Propagator> propagator;

  std::uint32_t add(StateId state) {
    const auto [entry, is_new] =
        index.try_emplace(state, static_cast<std::uint32_t>(states.size()));
    if (is_new) states.push_back(state);
    return entry->second;
  }
};

class RegenerativeChain final : public EmbeddedChain {
 public:
  explicit RegenerativeChain(const Task& task) : task_(task), graph_(task.graph) {
    std::vector<std::uint32_t> roots;
    for (const InitialState& initial : graph_.initial)
      roots.push_back(point_at(initial.state, initial.clocks));
    discover();
    layout_.initial.resize(layout_.state.size());
    for (std::size_t i = 0; i < roots.size(); ++i)
      layout_.initial[roots[i]] += graph_.initial[i].probability;
    classify(roots);
    make_propagators();
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }

  void advance(std::span<const double> x, std::span<double> next, Occupation* occupation) override {
    std::ranges::fill(next, 0);
    for (std::size_t point = 0; point < x.size(); ++point) {
      if (x[point] == 0) continue;
      jumps_.for_row(point, [&](std::uint32_t to, double share) { next[to] += x[point] * share; });
      if (occupation != nullptr)
        occupation->time[layout_.state[point]] += x[point] * holding_[point];
    }
    for (const Subordinated& sub : subordinated_) {
      if (std::ranges::all_of(sub.entries, [&](const auto& entry) { return x[entry.first] == 0; }))
        continue;
      const std::size_t size = sub.states.size();
      Vector start(size);
      Vector end(size);
      Vector time(occupation != nullptr || sub.early.entries() > 0 ? size : 0);
      for (const auto& [point, local] : sub.entries) start[local] = x[point];
      sub.propagator->apply(start, end, time, task_.control);
      for (std::size_t i = 0; i < size; ++i) {
        sub.fired.for_row(i, [&](std::uint32_t to, double share) { next[to] += end[i] * share; });
        sub.early.for_row(i, [&](std::uint32_t to, double rate) { next[to] += time[i] * rate; });
        if (occupation == nullptr) continue;
        occupation->time[sub.states[i]] += time[i];
        add_firings(graph_, sub.states[i], sub.event, end[i], *occupation);
      }
    }
  }

 private:
  static constexpr std::uint32_t kNoClock = Components::kUnreached;

  std::uint32_t point_at(StateId state, std::uint32_t change) {
    const std::vector<ClockChange::Start>& starts = graph_.clock_changes[change].starts;
    std::uint32_t sub = kNoClock;
    if (!starts.empty()) {
      sub = sub_index_.try_emplace(starts.front(), static_cast<std::uint32_t>(sub_index_.size()))
                .first->second;
    }
    const auto [entry, is_new] = point_index_.try_emplace(
        std::uint64_t{sub} << 32U | state, static_cast<std::uint32_t>(sub_of_.size()));
    if (is_new) {
      layout_.state.push_back(state);
      sub_of_.push_back(sub);
    }
    return entry->second;
  }

  void discover() {
    constexpr double kBytesPerState = 250;
    const double most_states = available_memory() / kBytesPerState;
    double states = 0;
    for (std::uint32_t point = 0; point < sub_of_.size(); ++point) {
      task_.control.poll();
      const std::uint32_t index = sub_of_[point];
      holding_.push_back(index == kNoClock ? add_jumps(point) : 0);
      jumps_.end_row();
      if (index == kNoClock) continue;
      subordinated_.resize(sub_index_.size());
      Subordinated& sub = subordinated_[index];
      sub.entries.emplace_back(point, sub.add(layout_.state[point]));
      for (; sub.chain.size() < sub.states.size(); ++states) expand(sub);
      if (states > most_states) {
        throw LimitError(
            fmt::format("the chains of {} different delays do not fit in memory; simulate the "
                        "model (--engine sim)",
                        sub_index_.size()));
      }
    }
    for (const auto& [start, index] : sub_index_) {
      subordinated_[index].event = start.event;
      subordinated_[index].delay = start.delay;
    }
  }

  /// Writes the jumps from a point with no clock, and gives its mean holding time.
  double add_jumps(std::uint32_t point) {
    const ArcList::Range arcs = graph_.arcs_of(layout_.state[point]);
    const auto rate_of = [&](const GraphArc& arc) {
      const ArcLabel& label = graph_.labels[arc.label];
      return arc.target == layout_.state[point] ? 0 : label.rate * label.probability;
    };
    double total = 0;
    for (const GraphArc& arc : arcs) total += rate_of(arc);
    for (const GraphArc& arc : arcs) {
      if (rate_of(arc) > 0)
        jumps_.add(point_at(arc.target, graph_.labels[arc.label].clocks), rate_of(arc) / total);
    }
    if (total == 0) jumps_.add(point, 1);
    return total > 0 ? 1 / total : 1;
  }

  void expand(Subordinated& sub) {
    double exit = 0;
    for (const GraphArc& arc : graph_.arcs_of(sub.states[sub.chain.size()])) {
      const ArcLabel& label = graph_.labels[arc.label];
      const double rate = label.rate * label.probability;
      if (label.rate == 0) {
        sub.fired.add(point_at(arc.target, label.clocks), label.probability);
      } else if (label.clocks == 0) {
        sub.chain.add(sub.add(arc.target), rate);
      } else {
        sub.early.add(point_at(arc.target, label.clocks), rate);
        exit += rate;
      }
    }
    sub.chain.end_state(exit);
    sub.early.end_row();
    sub.fired.end_row();
  }

  /// The nodes are the points, then the states of each subordinated chain.
  void classify(const std::vector<std::uint32_t>& roots) {
    const std::size_t points = sub_of_.size();
    std::vector<std::uint32_t> first{static_cast<std::uint32_t>(points)};
    for (const Subordinated& sub : subordinated_)
      first.push_back(first.back() + static_cast<std::uint32_t>(sub.states.size()));
    const Components components =
        find_components(first.back(), roots, [&](std::uint32_t node, const auto& visit) {
          const auto to_point = [&](std::uint32_t to, double /*weight*/) { visit(to); };
          if (node < points) {
            jumps_.for_row(node, to_point);
            const std::uint32_t index = sub_of_[node];
            if (index != kNoClock)
              visit(first[index] + subordinated_[index].index.at(layout_.state[node]));
            return;
          }
          const auto index =
              static_cast<std::size_t>(std::ranges::upper_bound(first, node) - first.begin() - 1);
          const Subordinated& sub = subordinated_[index];
          sub.chain.rates.for_row(node - first[index], [&](std::uint32_t to, double /*rate*/) {
            visit(first[index] + to);
          });
          sub.early.for_row(node - first[index], to_point);
          sub.fired.for_row(node - first[index], to_point);
        });
    layout_.part = components.closed_classes();
    layout_.classes = components.closed_count();
    layout_.possible = Occupation::none(graph_);
    std::size_t node = 0;
    const auto mark = [&](StateId state) {
      if (layout_.part[node++] < layout_.classes) mark_possible(graph_, state, layout_.possible);
    };
    std::ranges::for_each(layout_.state, mark);
    for (const Subordinated& sub : subordinated_) std::ranges::for_each(sub.states, mark);
    layout_.part.resize(points);
  }

  void make_propagators() {
    // A small model can afford to keep the digits of a timeout that almost never happens.
    constexpr std::size_t kSmall = 100;
    const double cutoff = graph_.size() <= kSmall ? 1e-280 : 1e-32;
    layout_.lost = 1e3 * cutoff;
    layout_.rounding = 4 * std::numeric_limits<double>::epsilon();
    double seconds = 0;
    double most_steps = 0;
    for (const Subordinated& sub : subordinated_) {
      const double rate = sub.chain.fastest_rate();
      seconds += Propagator::cost(sub.chain.size(), sub.chain.rates.entries(), rate, sub.delay,
                                  kExpectedAdvances)
                     .least();
      most_steps = std::max(most_steps, rate * sub.delay);
    }
    if (seconds > task_.deadline.left()) {
      throw LimitError(
          fmt::format("the solution would take about {}: {} while up to {:.1e} exponential events "
                      "occur. Simulate the model (--engine sim), or raise --time-limit",
                      format_seconds(seconds), describe_overlap(graph_), most_steps));
    }
    layout_.seconds = seconds / kExpectedAdvances + 2e-9 * static_cast<double>(graph_.arcs.size());
    for (Subordinated& sub : subordinated_) {
      sub.propagator =
          Propagator::cheapest(sub.chain, sub.delay, cutoff, kExpectedAdvances, task_.control);
      layout_.rounding = std::max(layout_.rounding, sub.propagator->rounding());
    }
  }

  const Task& task_;
  const TangibleGraph& graph_;
  Layout layout_;
  std::map<ClockChange::Start, std::uint32_t> sub_index_;
  std::unordered_map<std::uint64_t, std::uint32_t> point_index_;
  std::vector<std::uint32_t> sub_of_;  ///< For each point.
  SparseRows jumps_;                   ///< From the points with no clock.
  Vector holding_;
  std::vector<Subordinated> subordinated_;
};

}  // namespace

Findings solve_regenerative(const Task& task, EmbeddedMethod method) {
  task.control.report({"Solving the embedded chain", {}});
  RegenerativeChain chain(task);
  Lessons lessons;
  Findings findings = embedded_steady(chain, task, lessons, method);
  findings.method = "embedded chain, " + findings.method;
  return findings;
}

Findings mrgp_steady(const Task& task) {
  return solve_regenerative(task, EmbeddedMethod::Cheapest);
}

}  // namespace sojourn
