#include "solver/engines/embedded/steady.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/engines/embedded/part_solver.h"
#include "solver/numerics/long_run.h"
#include "solver/statespace/components.h"

namespace sojourn {
namespace {

using Layout = EmbeddedChain::Layout;

double elimination_seconds(const Layout& layout, const TangibleGraph& graph) {
  constexpr double kMostPoints = 5000;
  const auto points = static_cast<double>(layout.state.size());
  if (!layout.is_positive || points > kMostPoints) return INFINITY;
  return points * (layout.seconds + 1e-9 * static_cast<double>(graph.arcs.size())) +
         4e-10 * points * points * points;
}

/// With the rates P / duration, a chain in continuous time spends its time as the model does.
std::optional<Findings> eliminate(EmbeddedChain& chain, const Task& task) {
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
        if (next[to] > 0) written.add(to, next[to] / duration[point]);
      }
    }
    written.end_state();
  }
  const LongRun long_run(std::move(written), layout.initial, INFINITY, task.control);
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
  Iteration(EmbeddedChain& chain, const Task& task, bool& needs_detail)
      : chain_(chain), task_(task), needs_detail_(needs_detail), layout_(chain.layout()) {}

  Findings run() {
    Evidence evidence = layout_.classes == 1 ? solve_class(0) : solve_all_classes();
    const bool is_met = task_.excess(evidence) <= 1;
    return {{std::move(evidence)},
            "preconditioned GMRES",
            is_met ? ""
                   : (task_.deadline.left() > 0 ? "the iteration reached the limit of its precision"
                                                : "the time limit was reached (--time-limit)")};
  }

 private:
  /// Improves a part until `excess` of its x and of a rival to it is small enough, or stops
  /// falling. The rival is empty if none was found.
  template <typename Excess>
  void converge(std::uint32_t part, const Excess& excess) {
    constexpr int kMostRounds = 6;
    PartSolver solver(chain_, task_, part, needs_detail_);
    solver.improve(1e-3);
    double last = INFINITY;
    for (int round = 0; round < kMostRounds; ++round) {
      solver.improve(round == 0 ? 1e-9 : 1e-6);
      Vector rival = solver.probe().value_or(Vector());
      if (!rival.empty()) add_scaled(rival, 1, solver.x());
      const double now = excess(solver.x(), rival);
      if (now <= 1 || (round > 1 && !(now < last / 2)) || task_.deadline.left() < 0) return;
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
  bool& needs_detail_;
  const Layout& layout_;
};

}  // namespace

Findings embedded_steady(EmbeddedChain& chain, const Task& task, bool& needs_detail,
                         EmbeddedMethod method) {
  const double seconds = method == EmbeddedMethod::Iteration
                             ? INFINITY
                             : elimination_seconds(chain.layout(), task.graph);
  const bool first_choice = method == EmbeddedMethod::Elimination ||
                            seconds < std::max(0.01, 60 * chain.layout().seconds);
  if (first_choice) {
    if (std::optional<Findings> found = eliminate(chain, task)) return *found;
  }
  Findings iterated = Iteration(chain, task, needs_detail).run();
  if (iterated.shortfall.empty() || first_choice || seconds > task.deadline.left() / 10)
    return iterated;
  return eliminate(chain, task).value_or(iterated);
}

}  // namespace sojourn
