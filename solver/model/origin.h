#pragma once

#include "solver/expression/diagnostic.h"

namespace sojourn {

/// Where an item was read from. Two models are equal whatever their origins.
struct Origin {
  SourceLocation where;
  /// The item's statement in Model::source, which lets saving keep its comments and its place in
  /// the file; -1 for an item that was made some other way.
  int statement = -1;

  bool operator==(const Origin& /*other*/) const { return true; }
};

}  // namespace sojourn
