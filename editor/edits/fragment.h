#pragma once

#include <string>
#include <vector>

#include "editor/document/document.h"

namespace sojourn {

/// The nodes and notes among the items as a net of their own, with the arcs between those nodes
/// and the parameters and functions that they need.
Model copy_items(const Model& net, const Selection& items);

/// Reads statements of a net. Throws ModelError if the text is anything else.
Model read_fragment(const std::string& text);

struct Pasted {
  Selection items;
  /// The parameters and functions that got a fresh name, as the net has others of their name.
  std::vector<std::string> renamed_definitions;
};

/// Adds a fragment to the net, so that both mean what they meant. A definition that the net has
/// already is shared; anything else whose name is taken gets a fresh one.
Pasted paste_items(Model& net, Model fragment);

}  // namespace sojourn
