#include "solver/engines/gssmc/ages.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/engines/clock_sets.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

constexpr std::array<std::size_t, 14> kAges = {5,  8,  12,  16,  24,  32,  48,
                                               64, 96, 128, 192, 256, 384, 512};

/// Why solving with so many ages is out of reach, or "".
std::string obstacle(const Task& task, const AgeMethod& method, std::size_t ages,
                     double solutions) {
  const double seconds = solutions * method.seconds(ages);
  const double bytes = method.bytes(ages);
  if (seconds < task.deadline.left() && fits_in_memory(bytes)) return {};
  return fmt::format(
      "{}, and collocation at {} ages would take about {} and {}. Loosen --tolerance, raise "
      "--time-limit, or simulate the model (--engine sim).",
      describe_overlap(task.graph), ages, format_seconds(seconds), format_bytes(bytes));
}

}  // namespace

Findings refine_ages(const Task& task, const AgeMethod& method) {
  // A density may fall like exp(-qu). Ages too sparse to see that could agree on a wrong answer.
  const auto* ages =
      std::ranges::lower_bound(kAges, 2 * std::sqrt(method.events), {},
                               [](std::size_t count) { return static_cast<double>(count); });
  if (kAges.end() - ages < 2) {
    throw LimitError(
        fmt::format("{} while up to {:.1e} exponential events occur, too many to follow. Make the "
                    "fastest events immediate, or simulate the model (--engine sim).",
                    describe_overlap(task.graph), method.events));
  }
  if (const std::string why = obstacle(task, method, ages[1], 1.5); !why.empty())
    throw LimitError(why);

  Findings best;
  std::vector<Evidence> coarser;
  for (; ages != kAges.end(); ++ages) {
    if (!coarser.empty()) best.shortfall = obstacle(task, method, *ages, 1);
    if (!best.shortfall.empty()) return best;
    task.control.report({fmt::format("Collocation at {} ages", *ages), {}});
    Findings own;
    try {
      own = method.solve(*ages);
    } catch (const LimitError& error) {
      if (coarser.empty()) throw;
      best.shortfall = error.what();
      return best;
    }
    best = {own.evidence, fmt::format("collocation at {} ages", *ages), {}};
    for (std::size_t time = 0; time < best.evidence.size(); ++time) {
      if (coarser.empty()) {
        best.evidence[time].distrust();
      } else {
        best.evidence[time].add_rival(coarser[time].value);
      }
    }
    if (worst_excess(task, best.evidence) <= 1) return best;
    // More ages do not help if each solution's own error is in the way.
    if (!coarser.empty() && worst_excess(task, own.evidence) > 1 &&
        worst_excess(task, coarser) > 1) {
      best.shortfall = own.shortfall;
      return best;
    }
    coarser = std::move(own.evidence);
  }
  best.shortfall = "collocation did not settle; simulate the model (--engine sim)";
  return best;
}

}  // namespace sojourn
