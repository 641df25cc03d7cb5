#pragma once

#include <QColor>
#include <QStringList>
#include <cmath>

class QwtPlot;

namespace sojourn {

struct Theme;

/// The least and the greatest of some numbers.
struct Extent {
  double low = INFINITY;
  double high = -INFINITY;

  void add(double value);
  [[nodiscard]] bool empty() const { return low > high; }
};

struct FigureAxis {
  enum class Ends { Exact, Padded, Rounded };
  QString title;
  Extent extent;
  bool is_log = false;
  Ends ends = Ends::Exact;
  QStringList names = {};  ///< If there are any, the labels of 0, 1, 2 and so on.
};

void set_figure_axis(QwtPlot& plot, int which, const FigureAxis& axis, const Theme& theme);

}  // namespace sojourn
