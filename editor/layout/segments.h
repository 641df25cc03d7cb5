#pragma once

#include <QLineF>
#include <algorithm>

namespace sojourn {

inline double distance_to(const QLineF& segment, QPointF point) {
  const QPointF along = segment.p2() - segment.p1();
  const double square = QPointF::dotProduct(along, along);
  const double t = square > 0 ? QPointF::dotProduct(point - segment.p1(), along) / square : 0;
  return QLineF(segment.pointAt(std::clamp(t, 0.0, 1.0)), point).length();
}

}  // namespace sojourn
