#pragma once

#include <string>

#include "solver/model/origin.h"

namespace sojourn {

/// A SLIDER statement: the range over which the window moves a parameter.
struct Slider {
  std::string parameter;
  Origin origin;
  bool operator==(const Slider&) const = default;
};

/// A STUDY statement: a question that is saved with the model.
struct Study {
  std::string name;
  Origin origin;
  bool operator==(const Study&) const = default;
};

}  // namespace sojourn
