#pragma once

#include <set>
#include <string>

#include "solver/model/model.h"

namespace sojourn {

/// Moves the labels of these nodes above or beside them, where an arc would cross their usual spot.
/// A label that has been moved before stays. The net must be laid out.
void move_labels_off_arcs(Model& net, const std::set<std::string>& nodes);

}  // namespace sojourn
