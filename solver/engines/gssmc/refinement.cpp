#include "solver/engines/gssmc/refinement.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/engines/extrapolation.h"
#include "solver/engines/gssmc/lattice_steady.h"
#include "solver/engines/gssmc/lattice_transient.h"
#include "solver/engines/gssmc/time_unit.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

constexpr std::array kCellCounts = {1,  2,   3,   4,   5,   6,   7,   8,   10,  12,
                                    14, 16,  20,  24,  28,  32,  40,  48,  64,  80,
                                    96, 128, 160, 192, 256, 320, 384, 512, 768, 1024};

/// Rounding a delay at random adds errors in proportion to the cumulants of the rounding, which
/// are known, so they can be cancelled like the powers of the step.
Extrapolation::Orders error_orders(const TimeUnit& unit, int cells) {
  constexpr std::size_t kMostBlurredCancelled = 3;
  const double h = 1.0 / cells;
  if (unit.blurred.empty()) return powers(h, 2, 7);
  if (unit.blurred.size() > kMostBlurredCancelled) return powers(h, 2, 1);
  Extrapolation::Orders orders = powers(h, 2, unit.blurred.size() == 1 ? 3 : 2);
  for (const double delay : unit.blurred) {
    const double up = std::fmod(delay / unit.length * cells, 1);
    const double second = up * (1 - up) * h * h;
    const double third = second * (1 - 2 * up) * h;
    orders[0].push_back(second);
    orders[1].insert(orders[1].end(), {second * h, third});
    if (orders.size() > 2)
      orders[2].insert(orders[2].end(), {second * h * h, third * h, second * second});
  }
  return orders;
}

/// What one level cost.
struct Effort {
  int cells = 0;
  double work = 0;  ///< As foreseen, in seconds.
  double seconds = 0;
  double bytes = 0;
};

class Refinement {
 public:
  Refinement(const Task& task, std::span<const double> times, TimeUnit unit)
      : task_(task),
        times_(times),
        unit_(std::move(unit)),
        extrapolation_(unit_.blurred.empty() ? 8 : 13) {}

  Findings run(int most_cells) {
    for (std::size_t level = 0; level < kCellCounts.size() && kCellCounts[level] <= most_cells;
         ++level) {
      try {
        look_ahead(level);
        solve_level(kCellCounts[level]);
      } catch (const LimitError& error) {
        best_.shortfall = fmt::format(
            "{}, and {}. Loosen --tolerance, raise --time-limit, or simulate the model "
            "(--engine sim).",
            describe_overlap(task_.graph), error.what());
        if (best_.evidence.empty()) throw LimitError(best_.shortfall);
        return best_;
      }
      if (excess_ <= 1) return best_;
    }
    best_.shortfall = fmt::format(
        "{}, and finer lattices no longer help. Loosen --tolerance, or simulate the "
        "model (--engine sim).",
        describe_overlap(task_.graph));
    return best_;
  }

 private:
  /// Throws if the levels that the goal needs, even with luck, are out of reach.
  void look_ahead(std::size_t level) const {
    constexpr double kBestGainPerLevel = 20;
    constexpr double kMoment = 2;
    if (efforts_.size() < 2) return;
    const Effort& last = efforts_.back();
    const Effort& before = efforts_[efforts_.size() - 2];
    const auto grown = [&](double Effort::*what, std::size_t to) {
      const double power = std::log(last.*what / before.*what) /
                           std::log(static_cast<double>(last.cells) / before.cells);
      return std::pow(static_cast<double>(kCellCounts[to]) / last.cells, std::max(power, 0.0));
    };
    // A cheap level is worth having even if it is not enough.
    const bool is_cheap =
        last.seconds * grown(&Effort::work, level) < std::min(kMoment, task_.deadline.left());
    const double gains =
        std::isfinite(excess_) ? std::log(excess_) / std::log(kBestGainPerLevel) : 0;
    const std::size_t needed = std::min(is_cheap ? level : level + static_cast<std::size_t>(gains),
                                        kCellCounts.size() - 1);
    double seconds = 0;
    for (std::size_t next = level; next <= needed; ++next)
      seconds += last.seconds * grown(&Effort::work, next);
    require(seconds, last.bytes * grown(&Effort::bytes, needed));
  }

  void require(double seconds, double bytes) const {
    if (seconds < task_.deadline.left() && fits_in_memory(bytes)) return;
    throw LimitError(fmt::format("a lattice fine enough would take at least {} and {}",
                                 format_seconds(seconds), format_bytes(bytes)));
  }

  struct Solved {
    std::vector<Evidence> results;
    Effort effort;
    double mean_steps = 0;
    bool has_blurred_tie = false;
  };

  Solved solve_lattice(int cells, BlurredTies ties) {
    constexpr double kExpectedSweeps = 40;
    std::optional<CellLibrary>& library = libraries_[ties == BlurredTies::FirstEventWins ? 0 : 1];
    if (!library) library.emplace(task_.graph, unit_.blurred, ties, task_.control);
    const Grid grid{unit_.length, cells, !unit_.blurred.empty()};
    task_.control.report({fmt::format("Clock lattice, step {:.3g}", grid.step()), {}});
    Lattice lattice(*library, grid, task_);
    const double work =
        lattice.seconds() * (times_.empty() ? kExpectedSweeps : times_.back() / grid.step() + 1);
    // The first three levels are the least that gives an error estimate.
    require(efforts_.empty() ? 4 * work : work / 2, lattice.bytes());
    return {times_.empty() ? std::vector{lattice_steady(lattice, task_, lessons_)}
                           : lattice_transient(lattice, task_, times_),
            {cells, work, 0, lattice.bytes()},
            lattice.mean_steps(),
            lattice.has_blurred_tie()};
  }

  void solve_level(int cells) {
    const double started = task_.deadline.elapsed();
    Solved solved = solve_lattice(cells, BlurredTies::FirstEventWins);
    extrapolation_.add(1.0 / cells, error_orders(unit_, cells), solved.results);

    // An event much faster than a cell can hide in it, so that the levels agree too early.
    std::vector<Evidence> limit = extrapolation_.limit(
        task_.excess, std::max(solved.has_blurred_tie ? 2 : 0.25, solved.mean_steps / 2));
    if (solved.has_blurred_tie) {
      const Solved other = solve_lattice(cells, BlurredTies::LastEventWins);
      for (std::size_t time = 0; time < limit.size(); ++time) {
        TermValues& deviation = limit[time].deviations.emplace_back(other.results[time].value);
        for (std::size_t term = 0; term < deviation.size(); ++term)
          deviation[term] -= solved.results[time].value[term];
      }
    }
    solved.effort.seconds = task_.deadline.elapsed() - started;
    efforts_.push_back(solved.effort);
    excess_ = worst_excess(task_, limit);
    best_ = {
        std::move(limit),
        fmt::format("clock lattice, extrapolated from steps down to {:.3g}", unit_.length / cells),
        {}};
  }

  const Task& task_;
  std::span<const double> times_;
  TimeUnit unit_;
  std::array<std::optional<CellLibrary>, 2> libraries_;
  Extrapolation extrapolation_;
  std::vector<Effort> efforts_;
  Findings best_;
  double excess_ = INFINITY;
  Lessons lessons_;
};

}  // namespace

Findings solve_on_lattices(const Task& task, std::span<const double> times) {
  constexpr int kFewParts = 24;
  constexpr int kManyParts = 2000;
  const std::vector<double> delays = distinct_delays(task.graph);
  const TimeUnit coarse = find_unit(delays, kFewParts);
  const TimeUnit fine = find_unit(delays, kManyParts);
  if (coarse.blurred.empty() || !fine.blurred.empty())
    return Refinement(task, times, coarse).run(kCellCounts.back());

  // Delays such as 1 and 1.37 have a common unit, but rounding them may be much cheaper.
  Findings rounded = Refinement(task, times, coarse).run(fine.parts / coarse.parts);
  if (rounded.shortfall.empty()) return rounded;
  try {
    Findings exact = Refinement(task, times, fine).run(kCellCounts.back());
    return worst_excess(task, exact.evidence) <= worst_excess(task, rounded.evidence) ? exact
                                                                                      : rounded;
  } catch (const LimitError& error) {
    rounded.shortfall = error.what();
    return rounded;
  }
}

}  // namespace sojourn
