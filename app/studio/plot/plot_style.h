#pragma once

#include <QString>

class QWidget;
class QwtPlot;

namespace sojourn {

/// A plot without frame or background, whose numbers are the same in every locale.
QwtPlot* make_plot();
/// The card on which a plot lies, for the paint event of the widget that holds it.
void paint_plot_ground(QWidget& holder);
/// Gives an axis its title, and the colours of the current theme.
void style_axis(QwtPlot& plot, int axis, const QString& title);

}  // namespace sojourn
