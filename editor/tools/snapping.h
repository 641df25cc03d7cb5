#pragma once

#include <QLineF>
#include <vector>

#include "editor/document/document.h"

class QPainter;

namespace sojourn {

class NetEditor;
struct Pointer;

struct Snap {
  QPointF at;
  std::vector<QLineF> guides;  ///< To what the point is in line with.

  void paint(QPainter& painter) const;
};

/// Draws a point into line with a node in sight that is not `moving`, or with one of `also`, and
/// otherwise to the grid. With Alt held, or snapping off, it is only rounded.
Snap snap(const NetEditor& editor, const Pointer& pointer, const Selection& moving = {},
          std::vector<QPointF> also = {});

}  // namespace sojourn
