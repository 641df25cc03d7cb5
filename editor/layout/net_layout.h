#pragma once

#include "solver/model/model.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// Whether every place and transition has a position.
bool is_laid_out(const Model& net);

/// The net with a position for every place and transition. Those that have one keep it, and the
/// others are laid out below them: by Graphviz, or on a grid where there are too many for it.
Model lay_out_net(Model net, const Control& control = {});
/// The same, whatever geometry the net had. Its notes go below it.
Model lay_out_anew(Model net, const Control& control = {});

}  // namespace sojourn
