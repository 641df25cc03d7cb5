#pragma once

#include <QColor>
#include <QString>
#include <optional>
#include <set>
#include <string>

#include "solver/study/figure.h"

class QwtPlot;

namespace sojourn {

struct Theme;

/// What the reader has done to a figure.
struct FigureView {
  struct Window {
    double left = 0;
    double right = 0;
    double bottom = 0;
    double top = 0;
  };
  std::optional<Window> zoom;
  std::set<std::string> hidden;  ///< The labels of series.
};

/// A plot for draw_figure(), with a legend whose entries can be clicked.
QwtPlot* make_figure_plot();

/// Replaces what the plot shows.
void draw_figure(QwtPlot& plot, const Figure& figure, const FigureView& view, const Theme& theme);

/// Colours that stay distinct with every common kind of colour blindness.
QColor series_colour(unsigned index, const Theme& theme);

}  // namespace sojourn
