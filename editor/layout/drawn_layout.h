#pragma once

#include "editor/layout/chart_layout.h"

namespace sojourn {

/// The layout that the export itself has. Its tool had other fonts, so it is spread out until the
/// texts fit, and labels go where they hide least. Returns nothing if a vertex has no position, or
/// if no spreading makes the drawing legible.
std::optional<ChartLayout> lay_out_as_drawn(const Statechart& chart, const Control& control = {});

}  // namespace sojourn
