#include "solver/engines/gssmc/collocation.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/engines/clock_sets.h"
#include "solver/engines/embedded/steady.h"
#include "solver/engines/gssmc/collocation_chain.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

constexpr std::array<std::size_t, 14> kAges = {5,  8,  12,  16,  24,  32,  48,
                                               64, 96, 128, 192, 256, 384, 512};
constexpr double kExpectedAdvances = 60;
constexpr double kLeastVectors = 40;

/// Why solving with so many ages is out of reach, or "".
std::string obstacle(const ClockPairs& pairs, std::size_t ages, double solutions,
                     const Task& task) {
  const double seconds = solutions * kExpectedAdvances * CollocationChain::seconds(pairs, ages);
  const double bytes =
      kLeastVectors * sizeof(double) *
      static_cast<double>(ages * (pairs.classes[1].nodes.size() + pairs.classes[2].nodes.size()));
  if (seconds < task.deadline.left() && (bytes < 1e8 || bytes < available_memory())) return {};
  return fmt::format(
      "{}, and following them at {} ages would take about {} and {}. Loosen --tolerance, raise "
      "--time-limit, or simulate the model (--engine sim).",
      describe_overlap(task.graph), ages, format_seconds(seconds), format_bytes(bytes));
}

}  // namespace

Findings collocation_steady(const ClockPairs& pairs, const Task& task) {
  // A density may fall like exp(-qu). Ages too sparse to see that could agree on a wrong answer.
  const double events = pairs.delay * std::max(pairs.classes[1].within.fastest_rate(),
                                               pairs.classes[2].within.fastest_rate());
  const auto* ages =
      std::ranges::lower_bound(kAges, 2 * std::sqrt(events), {},
                               [](std::size_t count) { return static_cast<double>(count); });
  if (kAges.end() - ages < 2) {
    throw LimitError(
        fmt::format("{} while up to {:.1e} exponential events occur, too many to follow. Make the "
                    "fastest events immediate, or simulate the model (--engine sim).",
                    describe_overlap(task.graph), events));
  }
  if (const std::string why = obstacle(pairs, ages[1], 1.5, task); !why.empty())
    throw LimitError(why);

  Task inner = task;
  inner.excess = [&](const Evidence& evidence) { return 4 * task.excess(evidence); };
  Findings best;
  bool needs_detail = false;
  std::optional<Evidence> coarser;
  for (; ages != kAges.end(); ++ages) {
    if (coarser) best.shortfall = obstacle(pairs, *ages, 1, task);
    if (!best.shortfall.empty()) return best;
    task.control.report({fmt::format("Collocation at {} ages", *ages), {}});
    CollocationChain chain(pairs, *ages, task);
    const Findings found = embedded_steady(chain, inner, needs_detail);
    const Evidence& own = found.evidence.front();
    Evidence evidence = own;
    if (coarser) {
      evidence.add_rival(coarser->value);
    } else {
      evidence.distrust();
    }
    best = {{evidence}, fmt::format("collocation at {} ages", *ages), {}};
    if (task.excess(evidence) <= 1) return best;
    // More ages do not help if the iteration's own error is in the way.
    if (coarser && task.excess(own) > 1 && task.excess(*coarser) > 1) {
      best.shortfall = found.shortfall;
      return best;
    }
    coarser = own;
  }
  best.shortfall = "collocation did not settle; simulate the model (--engine sim)";
  return best;
}

}  // namespace sojourn
