#pragma once

#include <memory>

#include "editor/net/hit.h"
#include "editor/tools/tool.h"

namespace sojourn {

/// Selects what was hit, and drags it: the selection by a node or note, a label by its text, a
/// bend point, or a new bend point out of an arc.
std::unique_ptr<Gesture> start_drag(NetEditor& editor, const Hit& hit, const Pointer& pointer);

/// Selects what a rectangle touches.
std::unique_ptr<Gesture> start_rubber_band(NetEditor& editor, const Pointer& pointer);

}  // namespace sojourn
