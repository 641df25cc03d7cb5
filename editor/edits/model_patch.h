#pragma once

#include <functional>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// The difference between two models, origins and source text included. It holds only the items
/// that differ, so a long history of a large net stays small.
class ModelPatch {
 public:
  enum class Side { Before, After };

  ModelPatch(const Model& before, const Model& after);

  /// Turns the model of the other side into that of this side.
  [[nodiscard]] Model apply(Model other, Side side) const;

 private:
  template <typename Item>
  void compare(const Model& before, const Model& after, std::vector<Item> Model::*list);
  template <typename Value>
  void keep(const Model& before, const Model& after, Value Model::*field);

  std::vector<std::function<void(Model&, Side)>> parts_;
};

}  // namespace sojourn
