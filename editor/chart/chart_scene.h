#pragma once

#include <QGraphicsScene>
#include <optional>
#include <set>
#include <vector>

#include "editor/layout/chart_layout.h"

namespace sojourn {

class ArrowItem;
class MotionItem;
class VertexItem;

/// A statechart's drawing: one item for each vertex and transition, in the chart's order.
class ChartScene : public QGraphicsScene {
  Q_OBJECT

 public:
  ChartScene(const Statechart& chart, const ChartLayout& layout, QObject* parent = nullptr);

  [[nodiscard]] const std::vector<VertexItem*>& vertices() const { return vertices_; }
  /// That of an internal transition has no path.
  [[nodiscard]] const std::vector<ArrowItem*>& transitions() const { return transitions_; }
  [[nodiscard]] MotionItem& motion() const { return *motion_; }

  /// Makes these transitions glow, and no others.
  void set_glowing(const std::set<int>& transitions);
  [[nodiscard]] const std::set<int>& glowing() const { return glowing_; }
  /// Of the candidates, the one whose line or label lies at the point.
  [[nodiscard]] std::optional<int> transition_at(QPointF point,
                                                 const std::set<int>& candidates) const;

 private:
  std::vector<VertexItem*> vertices_;
  std::vector<ArrowItem*> transitions_;
  std::vector<QRectF> labels_;
  std::set<int> glowing_;
  QGraphicsPathItem* glow_;
  MotionItem* motion_;
};

}  // namespace sojourn
