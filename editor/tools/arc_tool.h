#pragma once

#include <optional>

#include "editor/tools/tool.h"

namespace sojourn {

/// Draws arcs or inhibitor arcs, by a drag or from click to click.
class ArcTool : public Tool {
 public:
  ArcTool(NetEditor& editor, bool inhibitor);

  std::unique_ptr<Gesture> press(const Pointer& pointer) override;
  Qt::CursorShape hover(const Pointer& pointer) override;
  void paint(QPainter& painter) const override;

 private:
  bool inhibitor_;
  std::optional<QPointF> source_;
};

}  // namespace sojourn
