#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// The geometry that was computed for nodes which have none in the model, so that they stay where
/// they are while the net is edited.
class LayoutMemory {
 public:
  /// Keeps what `laid_out` adds to `net`.
  void remember(const Model& net, const Model& laid_out);
  /// The net with what was kept for it. `shown` is the net before the last edit, by which a node
  /// that was renamed is recognised.
  [[nodiscard]] Model recall(Model net, const Model& shown) const;

 private:
  std::map<std::string, Placement> placements_;
  std::map<std::array<double, 4>, std::vector<Point>> bends_;  ///< By the centres of the two ends.
};

/// Gives the nodes that have no position a free one beside their neighbours, and moves no other.
/// Gives false, and does nothing, if they are so many that lay_out_net() would do better.
bool place_newcomers(Model& net);

}  // namespace sojourn
