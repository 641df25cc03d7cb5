#pragma once

#include <QPolygonF>
#include <functional>
#include <optional>

#include "editor/tools/snapping.h"
#include "editor/tools/tool.h"

namespace sojourn {

/// Draws an arc from a node: to another node, with a new one between two of a kind, or to a new
/// node in empty space.
class ArcGesture : public Gesture {
 public:
  /// How near to a node's centre the pointer counts as being on it.
  static constexpr double kNodeReach = 28;

  struct Start {
    QPointF centre;
    ItemRef::Kind kind = ItemRef::Kind::Place;
    std::optional<ItemRef> node;  ///< Without one, the gesture makes it.
  };
  static Start from_node(const NetEditor& editor, ItemRef node);

  /// `on_click` is for a release without a drag. If there is none, the gesture goes on: further
  /// clicks add bend points, until one on a node ends it.
  ArcGesture(NetEditor& editor, Start start, bool inhibitor, std::function<void()> on_click);

  void move(const Pointer& pointer) override;
  bool release(const Pointer& pointer) override;
  void paint(QPainter& painter) const override;
  [[nodiscard]] QString hint() const override;

 private:
  [[nodiscard]] bool is_back_at_start() const;
  [[nodiscard]] bool needs_middle() const;
  [[nodiscard]] QPointF middle() const;
  [[nodiscard]] ItemRef::Kind other_kind() const;
  /// The bend points that were clicked, or else a way around the nodes that stand in the line.
  [[nodiscard]] QPolygonF route() const;
  /// Of a new transition, which lies flat in a flow that runs up or down.
  [[nodiscard]] double rotation() const;
  void finish();

  NetEditor& editor_;
  Start start_;
  bool inhibitor_;
  std::function<void()> on_click_;
  bool is_clicking_ = false;
  QPolygonF bends_;
  std::optional<ItemRef> target_;
  Snap end_;
};

}  // namespace sojourn
