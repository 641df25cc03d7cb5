#pragma once

#include <QString>
#include <vector>

#include "solver/study/analysis.h"

namespace sojourn {

/// All measures at one value of a parameter or at one time.
struct Sample {
  double x = 0;
  std::vector<MeasureResult> measures;  ///< Empty if the solution failed.
  std::string failure;                  ///< Why it failed or did not converge.
};

/// One measure at one sample: a value that can be drawn, or a gap.
struct CurvePoint {
  double x = 0;
  double y = 0;
  double error = 0;
  QString gap;  ///< Why there is no value to draw; empty if there is.

  [[nodiscard]] bool is_gap() const { return !gap.isEmpty(); }
};

struct CurveAxes {
  QString x_title;
  QString measure;
  bool log_x = false;
  bool log_y = false;
};

/// The measure's points, by ascending x. Only converged values are not gaps.
std::vector<CurvePoint> curve_of(const std::vector<Sample>& samples, const CurveAxes& axes);

}  // namespace sojourn
