#pragma once

#include <optional>

#include "editor/tools/tool.h"
#include "solver/model/model.h"

namespace sojourn {

/// Puts down places, or transitions of one kind, and draws on from any node.
class NodeTool : public Tool {
 public:
  /// With no timing it makes places.
  NodeTool(NetEditor& editor, std::optional<Timing> timing);

  void activate() override;
  std::unique_ptr<Gesture> press(const Pointer& pointer) override;
  Qt::CursorShape hover(const Pointer& pointer) override;
  void paint(QPainter& painter) const override;

 private:
  std::optional<Timing> timing_;
  std::optional<QPointF> ghost_;
  std::optional<QPointF> source_;
};

}  // namespace sojourn
