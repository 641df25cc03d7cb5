#pragma once

#include <string>

#include "solver/model/origin.h"

namespace sojourn {

/// A BIND statement: what an element of an imported diagram means, or how long it takes.
struct Binding {
  std::string element;
  Origin origin;
  bool operator==(const Binding&) const = default;
};

}  // namespace sojourn
