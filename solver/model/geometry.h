#pragma once

#include <string>

#include "solver/model/origin.h"

namespace sojourn {

/// Drawing units are pixels at 100% zoom; y grows downwards.
struct Point {
  double x = 0;
  double y = 0;
  bool operator==(const Point&) const = default;
};

/// Where a place or a transition is drawn.
struct Placement {
  Point centre;
  double rotation = 0;  ///< Degrees, clockwise; at 0 a transition stands upright.
  Point label;          ///< How far the label is moved from its usual spot.
  bool operator==(const Placement&) const = default;
};

/// Free text on the drawing.
struct Note {
  std::string text;
  Point corner;  ///< Top left.
  Origin origin;
  bool operator==(const Note&) const = default;
};

}  // namespace sojourn
