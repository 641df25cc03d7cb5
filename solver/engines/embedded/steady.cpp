#include "solver/engines/embedded/steady.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/engines/embedded/part_solver.h"
#include "solver/numerics/long_run.h"
#include "solver/statespace/components.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

using Layout = EmbeddedChain::Layout;

constexpr const char* kTooSlowToMix =
    "rounding errors outweigh the rarest changes in the model, such as that of the offset between "
    "two "
    "clocks in a queue that almost never empties. Ask for a time instead of steady state, or raise "
    "--time-limit";

/// To write P out, one point at a time.
double writing_seconds(const Layout& layout, const TangibleGraph& graph) {
  return static_cast<double>(layout.state.size()) *
         (layout.seconds + 1e-9 * static_cast<double>(graph.arcs.size()));
}

/// With the rates P / duration, a chain in continuous time spends its time as the model does.
std::optional<Findings> eliminate(EmbeddedChain& chain, const Task& task) {
  constexpr double kBytesPerEntry = 50;
  constexpr double kOperationsPerSecond = 5e8;
  const Layout& layout = chain.layout();
  const std::size_t size = layout.state.size();
  Chain written;
  Vector duration(size, 1);
  Vector x(size);
  Vector next(size);
  for (std::uint32_t point = 0; point < size; ++point) {
    if (layout.part[point] != Components::kUnreached) {
      task.control.poll();
      Occupation occupation = Occupation::none(task.graph);
      x[point] = 1;
      chain.advance(x, next, &occupation);
      x[point] = 0;
      duration[point] = sum(occupation.time);
      for (std::uint32_t to = 0; to < size; ++to) {
        if (next[to] != 0) written.add(to, next[to] / duration[point]);
      }
      if (!fits_in_memory(kBytesPerEntry * static_cast<double>(written.rates.entries())))
        return std::nullopt;
    }
    written.end_state();
  }
  const LongRun long_run(std::move(written), layout.initial,
                         kOperationsPerSecond * std::max(task.deadline.left() / 4, 0.1),
                         task.control);
  if (!long_run.is_exact()) return std::nullopt;
  // Truncation may have cut a possible step, and with it changed the classes.
  std::vector<int> found(layout.classes);
  for (const std::vector<std::uint32_t>& members : long_run.classes()) {
    const std::uint32_t part = layout.part[members.front()];
    if (part == Components::kTransient || ++found[part] > 1) return std::nullopt;
  }
  x = long_run.distribution();
  for (std::size_t point = 0; point < size; ++point) x[point] /= duration[point];
  Occupation occupation = Occupation::none(task.graph);
  chain.advance(x, next, &occupation);
  const double relative =
      elimination_error(size) + layout.rounding * (2 + std::sqrt(static_cast<double>(size)));
  return Findings{{task.rewards.observe(occupation, relative, layout.lost, &layout.possible)},
                  "GTH elimination",
                  {}};
}

/// Solves the parts one at a time, and adds up their occupations.
class Iteration {
 public:
  Iteration(EmbeddedChain& chain, const Task& task, Lessons& lessons)
      : chain_(chain), task_(task), lessons_(lessons), layout_(chain.layout()) {}

  Findings run() {
    Evidence evidence = layout_.classes == 1 ? solve_class(0) : solve_all_classes();
    const bool is_met = task_.excess(evidence) <= 1;
    return {{std::move(evidence)},
            "preconditioned GMRES",
            is_met ? ""
                   : (task_.deadline.left() > 0 ? kTooSlowToMix
                                                : "the time limit was reached (--time-limit)")};
  }

 private:
  /// Improves a part until `excess` of its x and of a rival to it is small enough, or stops
  /// falling. The rival is empty if none was found.
  template <typename Excess>
  void converge(std::uint32_t part, const Excess& excess) {
    constexpr int kMostRounds = 6;
    PartSolver solver(chain_, task_, part, lessons_);
    solver.improve(1e-3);
    double last = INFINITY;
    for (int round = 0; round < kMostRounds; ++round) {
      solver.improve(round == 0 ? 1e-9 : 1e-6);
      Vector rival = solver.probe().value_or(Vector());
      if (!rival.empty()) add_scaled(rival, 1, solver.x());
      const double now = excess(solver.x(), rival);
      if (now <= 1 || (round > 0 && !(now < last / 2) && (round > 1 || std::isinf(now))) ||
          task_.deadline.left() < 0)
        return;
      last = now;
    }
  }

  Occupation occupation_under(const Vector& x) {
    Occupation occupation = Occupation::none(task_.graph);
    Vector next(x.size());
    chain_.advance(x, next, &occupation);
    return occupation;
  }

  Evidence solve_class(std::uint32_t part) {
    Evidence evidence;
    converge(part, [&](const Vector& x, const Vector& rival) {
      evidence = task_.rewards.observe(occupation_under(x), 4 * layout_.rounding, layout_.lost,
                                       &layout_.possible);
      if (rival.empty()) {
        evidence.distrust();
      } else {
        evidence.add_rival(task_.rewards.rates(occupation_under(rival)), 2);
      }
      return task_.excess(evidence);
    });
    return evidence;
  }

  /// The classes' weights, from a solution on the transient points.
  Vector weights_under(const Vector& x) {
    Vector weights(layout_.classes);
    Vector flows(layout_.classes);
    Vector next(x.size());
    chain_.advance(x, next, nullptr);
    double outside = 0;
    for (std::size_t point = 0; point < x.size(); ++point) {
      const std::uint32_t part = layout_.part[point];
      (part < layout_.classes ? weights[part] : outside) += layout_.initial[point];
      if (part < layout_.classes) flows[part] += next[point];
    }
    if (outside > 0) share_by_flows(weights, outside, flows);
    return weights;
  }

  Evidence solve_all_classes() {
    std::vector<Evidence> classes;
    for (std::uint32_t part = 0; part < layout_.classes; ++part)
      classes.push_back(solve_class(part));
    const auto mix = [&](const Vector& x) { return combine(classes, weights_under(x)); };
    if (std::ranges::count(layout_.part, Components::kTransient) == 0)
      return mix(Vector(layout_.state.size()));
    Evidence evidence;
    converge(Components::kTransient, [&](const Vector& x, const Vector& rival) {
      evidence = mix(x);
      if (rival.empty()) {
        evidence.distrust();
      } else {
        evidence.add_rival(mix(rival).value, 2);
      }
      return task_.excess(evidence);
    });
    return evidence;
  }

  EmbeddedChain& chain_;
  const Task& task_;
  Lessons& lessons_;
  const Layout& layout_;
};

}  // namespace

Findings embedded_steady(EmbeddedChain& chain, const Task& task, Lessons& lessons,
                         EmbeddedMethod method) {
  const Layout& layout = chain.layout();
  const auto points = static_cast<double>(layout.state.size());
  const double seconds = writing_seconds(layout, task.graph);
  const bool may_eliminate =
      method != EmbeddedMethod::Iteration && seconds < task.deadline.left() / 2;
  const bool is_small = layout.is_positive && seconds + 4e-10 * points * points * points <
                                                  std::max(0.01, 60 * layout.seconds);
  const bool first_choice = may_eliminate && (method == EmbeddedMethod::Elimination || is_small ||
                                              lessons.needs_elimination);
  if (first_choice) {
    if (std::optional<Findings> found = eliminate(chain, task)) return *found;
  }
  Findings iterated = Iteration(chain, task, lessons).run();
  if (iterated.shortfall.empty() || first_choice || !may_eliminate) return iterated;
  // A near miss is not worth a long elimination: the caller's goal has a margin.
  if (task.excess(iterated.evidence.front()) < 100 && seconds > task.deadline.left() / 10)
    return iterated;
  const std::optional<Findings> eliminated = eliminate(chain, task);
  if (!eliminated ||
      task.excess(eliminated->evidence.front()) > task.excess(iterated.evidence.front()))
    return iterated;
  lessons.needs_elimination = task.excess(eliminated->evidence.front()) <= 1;
  return *eliminated;
}

}  // namespace sojourn
