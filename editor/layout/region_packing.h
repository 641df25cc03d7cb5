#pragma once

#include <QLineF>
#include <QRectF>
#include <vector>

namespace sojourn {

/// The regions of one state, set in rows with dividers between them.
struct RegionPacking {
  std::vector<QPointF> corners;  ///< Of each region's content.
  std::vector<QLineF> dividers;
  QSizeF size;
};

/// Keeps the order, and chooses the length of the rows that comes closest to a square.
RegionPacking pack_regions(const std::vector<QSizeF>& contents, double least_width);

}  // namespace sojourn
