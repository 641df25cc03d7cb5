#include "solver/engines/gssmc/time_unit.h"

#include <cmath>

namespace sojourn {

TimeUnit find_unit(const std::vector<double>& delays, int most_parts) {
  TimeUnit unit;
  const auto divides = [&](double delay, int parts) {
    const double count = delay / delays.front() * parts;
    return std::abs(count - std::round(count)) <= 1e-13 * count;
  };
  for (const double delay : delays) {
    int parts = unit.parts;
    while (parts <= most_parts && !divides(delay, parts)) parts += unit.parts;
    if (parts <= most_parts) {
      unit.parts = parts;
    } else {
      unit.blurred.push_back(delay);
    }
  }
  unit.length = delays.front() / unit.parts;
  return unit;
}

}  // namespace sojourn
