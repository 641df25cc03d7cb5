#include "app/studio/plot/curve.h"

#include <QObject>
#include <algorithm>

#include "editor/theme/text.h"

namespace sojourn {
namespace {

QString gap_reason(const Estimate& estimate, const Sample& sample, const CurveAxes& axes) {
  using Status = Estimate::Status;
  switch (estimate.status) {
    case Status::NotConverged:
      return QObject::tr("not converged: %1").arg(to_qt(sample.failure));
    case Status::BelowFloor:
      return QObject::tr("below the floor of %1").arg(number_text(SolveOptions().floor));
    case Status::Unseen:
      return QObject::tr("never seen in the simulation");
    case Status::Infinite:
      return QObject::tr("infinite");
    case Status::Undefined:
      return QObject::tr("undefined");
    case Status::Converged:
      break;
  }
  if ((axes.log_y && estimate.value <= 0) || (axes.log_x && sample.x <= 0)) {
    return QObject::tr("the value is %1, but a log axis shows only positive numbers")
        .arg(number_text(estimate.value));
  }
  return {};
}

CurvePoint point_of(const Sample& sample, const CurveAxes& axes) {
  for (const MeasureResult& measure : sample.measures) {
    if (to_qt(measure.name) != axes.measure) continue;
    const Estimate& estimate = measure.estimate;
    return {sample.x, estimate.value, estimate.error, gap_reason(estimate, sample, axes)};
  }
  return {sample.x, 0, 0,
          QObject::tr("not solved: %1").arg(to_qt(sample.failure).section('\n', 0, 0))};
}

}  // namespace

std::vector<CurvePoint> curve_of(const std::vector<Sample>& samples, const CurveAxes& axes) {
  std::vector<CurvePoint> points;
  points.reserve(samples.size());
  for (const Sample& sample : samples) points.push_back(point_of(sample, axes));
  std::stable_sort(points.begin(), points.end(),
                   [](const CurvePoint& a, const CurvePoint& b) { return a.x < b.x; });
  return points;
}

}  // namespace sojourn
