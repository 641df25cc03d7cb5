#include "editor/layout/region_packing.h"

#include <algorithm>
#include <limits>

namespace sojourn {
namespace {

constexpr double kRegionPadding = 14;

struct RegionRow {
  std::size_t count = 0;
  double width = 0;
  double height = 0;
};

std::vector<RegionRow> rows_within(const std::vector<QSizeF>& cells, double limit) {
  std::vector<RegionRow> rows;
  for (const QSizeF& cell : cells) {
    if (rows.empty() || rows.back().width + cell.width() > limit) rows.emplace_back();
    RegionRow& row = rows.back();
    ++row.count;
    row.width += cell.width();
    row.height = std::max(row.height, cell.height());
  }
  return rows;
}

QSizeF size_of(const std::vector<RegionRow>& rows) {
  QSizeF size(0, 0);
  for (const RegionRow& row : rows) {
    size = {std::max(size.width(), row.width), size.height() + row.height};
  }
  return size;
}

std::vector<RegionRow> squarest_rows(const std::vector<QSizeF>& cells) {
  double total = 0;
  for (const QSizeF& cell : cells) total += cell.width();
  std::vector<RegionRow> best;
  double least = std::numeric_limits<double>::infinity();
  constexpr int kTries = 32;
  for (int i = 1; i <= kTries; ++i) {
    std::vector<RegionRow> rows = rows_within(cells, total * i / kTries + 1);
    const QSizeF size = size_of(rows);
    if (const double side = std::max(size.width(), size.height()); side < least) {
      least = side;
      best = std::move(rows);
    }
  }
  return best;
}

}  // namespace

RegionPacking pack_regions(const std::vector<QSizeF>& contents, double least_width) {
  std::vector<QSizeF> cells = contents;
  for (QSizeF& cell : cells) cell += QSizeF(2 * kRegionPadding, 2 * kRegionPadding);
  const std::vector<RegionRow> rows = squarest_rows(cells);

  RegionPacking packing;
  packing.size = size_of(rows).expandedTo({least_width, 0});
  double y = 0;
  for (const RegionRow& row : rows) {
    if (y > 0) packing.dividers.emplace_back(0, y, packing.size.width(), y);
    const double slack = (packing.size.width() - row.width) / static_cast<double>(row.count);
    double x = 0;
    for (std::size_t i = 0; i < row.count; ++i) {
      const QSizeF cell = cells[packing.corners.size()];
      if (i > 0) packing.dividers.emplace_back(x, y, x, y + row.height);
      packing.corners.emplace_back(x + slack / 2 + kRegionPadding,
                                   y + (row.height - cell.height()) / 2 + kRegionPadding);
      x += cell.width() + slack;
    }
    y += row.height;
  }
  return packing;
}

}  // namespace sojourn
