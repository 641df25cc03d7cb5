#pragma once

#include <QLineF>
#include <optional>

#include "editor/document/document.h"
#include "editor/tools/tool.h"

namespace sojourn {

/// Selects and moves things, and draws an arc from the handle beside a node.
class SelectTool : public Tool {
 public:
  explicit SelectTool(NetEditor& editor);

  std::unique_ptr<Gesture> press(const Pointer& pointer) override;
  bool double_click(const Pointer& pointer) override;
  Qt::CursorShape hover(const Pointer& pointer) override;
  void paint(QPainter& painter) const override;

 private:
  /// The node in whose rim the pointer is. Text and bend points there go first.
  [[nodiscard]] std::optional<ItemRef> rim_at(const Pointer& pointer) const;

  std::optional<QLineF> handle_;  ///< From the node's centre towards the handle.
  std::optional<QPointF> grip_;   ///< The end of an arc that the pointer is on.
};

}  // namespace sojourn
