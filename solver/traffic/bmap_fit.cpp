#include "solver/traffic/bmap_fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/deadline.h"
#include "solver/statespace/parallel.h"
#include "solver/traffic/climb.h"
#include "solver/traffic/starts.h"

namespace sojourn::traffic {
namespace {

constexpr std::size_t kShortExcerpt = 16'000;
constexpr std::size_t kLongExcerpt = 250'000;

/// Gaps of 0 would let one state's rate, and the likelihood, grow for ever. They stand for gaps
/// below the clock's resolution, which the shortest positive gap tells.
double fastest_rate(const Sample& sample, std::size_t states) {
  constexpr double kStiffest = 1e6;
  const double mean = sample.duration / static_cast<double>(sample.gaps.size());
  double shortest = INFINITY;
  bool has_zero = false;
  for (const double gap : sample.gaps) {
    has_zero |= gap == 0;
    if (gap > 0) shortest = std::min(shortest, gap);
  }
  if (!has_zero) return kStiffest / mean;
  return std::min(kStiffest / mean, 2 * static_cast<double>(states) / std::min(shortest, mean));
}

class Race {
 public:
  struct Runner {
    std::size_t start = 0;
    Bmap from;
    std::optional<Climb> climb = std::nullopt;
  };

  Race(const FitRequest& request, double fastest, const Control& control, const FitWatcher& watcher)
      : request_(request),
        fastest_(fastest),
        control_(control),
        watcher_(watcher),
        deadline_(request.time_limit) {}

  void enter(Bmap start) { runners_.push_back({runners_.size(), std::move(start)}); }

  /// Lets each runner go on until it has had so many iterations on this sample, and keeps the best.
  void run(const Sample& sample, std::size_t iterations, std::size_t kept, bool is_search) {
    in_parallel(runners_.size(), [&](std::size_t i) {
      Runner& runner = runners_[i];
      if (!runner.climb)
        runner.climb.emplace(runner.from, sample, fastest_, request_.accelerates, control_);
      Climb& climb = *runner.climb;
      while (climb.iterations() < iterations && !climb.converged() && !deadline_.has_passed()) {
        climb.iterate(control_);
        tell({is_search, runner.start, climb.iterations(),
              climb.log_likelihood() / static_cast<double>(sample.gaps.size())});
      }
    });
    std::ranges::stable_sort(runners_, std::greater(),
                             [](const Runner& runner) { return runner.climb->log_likelihood(); });
    if (runners_.size() > kept)
      runners_.erase(runners_.begin() + static_cast<std::ptrdiff_t>(kept), runners_.end());
  }

  /// Prepares the runners for another sample.
  void restart(const Starts& starts, double loosening) {
    for (Runner& runner : runners_) {
      runner.from =
          loosening > 0 ? starts.loosened(runner.climb->bmap(), loosening) : runner.climb->bmap();
      runner.climb.reset();
    }
  }

  [[nodiscard]] const Climb& leader() const { return *runners_.front().climb; }
  [[nodiscard]] bool is_late() const { return deadline_.has_passed(); }

 private:
  void tell(const FitStep& step) {
    const std::scoped_lock lock(mutex_);
    if (watcher_) watcher_(step);
    control_.report({fmt::format("{} {}, iteration {}: {:.6f} a packet",
                                 step.is_search ? "Trying start" : "Fitting from start",
                                 step.start + 1, step.iteration, step.per_packet),
                     {}});
  }

  const FitRequest& request_;
  double fastest_;
  const Control& control_;
  const FitWatcher& watcher_;
  Deadline deadline_;
  std::vector<Runner> runners_;
  std::mutex mutex_;
};

/// Short traces are cheap, and their likelihood has the most peaks.
std::size_t usual_starts(std::size_t packets, std::size_t states) {
  if (states == 1) return 1;
  return std::clamp<std::size_t>(1'000'000 / (std::min(packets, kShortExcerpt) * states), 24, 96);
}

}  // namespace

Fit fit_bmap(const Trace& trace, const FitRequest& request, const Control& control,
             const FitWatcher& watcher) {
  const std::size_t states = request.kind == FitKind::Poisson ? 1 : request.order;
  const bool is_mmpp = request.kind == FitKind::Mmpp;
  const Sample whole =
      classify(trace, request.kind == FitKind::Bmap ? request.batches : 1, request.classes);
  const std::size_t packets = whole.gaps.size();
  const Sample small = whole.excerpt(kShortExcerpt);
  const Starts starts(small, states, is_mmpp);

  Fit fit;
  fit.order = states;
  fit.starts = request.starts > 0 ? request.starts : usual_starts(packets, states);
  Race race(request, fastest_rate(whole, states), control, watcher);
  for (std::size_t i = 0; i < fit.starts; ++i) race.enter(starts.draw({request.seed, i}));
  if (fit.starts > 1) {
    constexpr double kLoosening = 1e-3;
    race.run(small, 20, std::max<std::size_t>(fit.starts / 3, 4), true);
    race.run(small, 50, std::max<std::size_t>(fit.starts / 8, 4), true);
    race.run(small, 120, packets > kShortExcerpt ? 2 : 4, true);
    race.restart(starts, packets > small.gaps.size() ? kLoosening : 0);
    if (packets > 2 * kLongExcerpt) {
      const Sample large = whole.excerpt(kLongExcerpt);
      race.run(large, 300, 1, true);
      race.restart(starts, kLoosening / 100);
    }
  }
  race.run(whole, request.iterations, 1, false);

  const Climb& best = race.leader();
  if (!std::isfinite(best.log_likelihood()))
    throw LimitError("the gaps span too wide a range for any start to give them a likelihood");
  fit.source = {best.bmap(), std::nullopt, !trace.lengths.empty()};
  fit.size_limits = whole.limits;
  const std::size_t rates =
      states * (states - 1) + whole.sizes.size() * states * (is_mmpp ? 1 : states);
  fit.likelihood = {best.log_likelihood(), best.expectation().error, best.recent_gain(),
                    rates + states - 1};
  fit.iterations = best.iterations();
  fit.history = best.history();
  if (!best.converged()) {
    fit.shortfall = race.is_late()
                        ? fmt::format("the time limit of {} s was reached", request.time_limit)
                        : fmt::format("the limit of {} iterations was reached", request.iterations);
  }
  if (request.kind == FitKind::Bmap && whole.sizes.size() < request.batches) {
    fit.warnings.push_back(
        trace.lengths.empty()
            ? "the trace has no packet lengths, so the fit has one size: it is a MAP"
            : fmt::format("the packet lengths fill only {} of the {} classes", whole.sizes.size(),
                          request.batches));
  }
  return fit;
}

}  // namespace sojourn::traffic
