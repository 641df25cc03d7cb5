#pragma once

#include <QColor>

#include "app/studio/plot/figure_drawing.h"

namespace sojourn {

/// The colour for a share from 0 to 1, on a scale whose lightness rises evenly (viridis).
QColor ramp_colour(double share);

/// Draws a Map: a cell for each sample, labelled contours, and a colour bar.
void draw_heat_map(QwtPlot& plot, const Figure& figure, const FigureView& view, const Theme& theme);

}  // namespace sojourn
