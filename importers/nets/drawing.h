#pragma once

#include "importers/nets/draft.h"

namespace sojourn::nets {

/// Gives the model, whose places and events are the draft's, its geometry and notes. The drawing
/// is enlarged if our nodes would crowd each other, and each label goes where it covers least,
/// starting from where its author put it.
void draw(const Draft& draft, Model& net);

/// Puts the nodes that have no position in columns, by their distance from the marked places.
/// This is for formats that need positions; the editor's layout is better.
void place_remaining_nodes(Model& net);

}  // namespace sojourn::nets
