#include "app/studio/results/estimate_text.h"

#include <algorithm>
#include <cmath>

#include "editor/theme/text.h"
#include "solver/engines/options.h"

namespace sojourn {

QString value_text(const Estimate& estimate) {
  using Status = Estimate::Status;
  const double size = std::abs(estimate.value);
  const bool rough = estimate.status == Status::NotConverged ||
                     (estimate.status == Status::Converged && estimate.error > 1e-5 * size);
  if (!rough) return to_qt(format_value(estimate, SolveOptions().floor));
  const double digits = std::floor(std::log10(size)) - std::floor(std::log10(estimate.error)) + 2;
  return QString::number(
      estimate.value, 'g',
      std::isfinite(digits) ? static_cast<int>(std::clamp(digits, 2.0, 10.0)) : 3);
}

QString error_text(const Estimate& estimate) {
  // format_error() decides on the digits; this only writes 2.1e-02 as 0.021.
  const QString error = to_qt(format_error(estimate));
  if (error.isEmpty()) return {};
  bool is_number = false;
  const double number = error.toDouble(&is_number);
  return "± " + (is_number ? number_text(number) : error);
}

}  // namespace sojourn
