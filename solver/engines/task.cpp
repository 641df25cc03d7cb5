#include "solver/engines/task.h"

#include <fmt/core.h>

#include <algorithm>

namespace sojourn {

double worst_excess(const Task& task, const std::vector<Evidence>& evidence) {
  double worst = 0;
  for (const Evidence& at_time : evidence) worst = std::max(worst, task.excess(at_time));
  return worst;
}

std::string format_seconds(double seconds) {
  constexpr double kMinute = 60;
  constexpr double kHour = 60 * kMinute;
  constexpr double kDay = 24 * kHour;
  if (seconds < 10) return fmt::format("{:.2g} seconds", seconds);
  if (seconds < 2 * kMinute) return fmt::format("{:.0f} seconds", seconds);
  if (seconds < 2 * kHour) return fmt::format("{:.0f} minutes", seconds / kMinute);
  if (seconds < 2 * kDay) return fmt::format("{:.0f} hours", seconds / kHour);
  return seconds < 730 * kDay ? fmt::format("{:.0f} days", seconds / kDay) : "years";
}

}  // namespace sojourn
