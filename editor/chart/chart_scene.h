#pragma once

#include <QGraphicsScene>
#include <vector>

#include "editor/layout/chart_layout.h"

namespace sojourn {

class ArrowItem;
class VertexItem;

/// A statechart's drawing: one item for each vertex and transition, in the chart's order.
class ChartScene : public QGraphicsScene {
  Q_OBJECT

 public:
  ChartScene(const Statechart& chart, const ChartLayout& layout, QObject* parent = nullptr);

  [[nodiscard]] const std::vector<VertexItem*>& vertices() const { return vertices_; }
  [[nodiscard]] const std::vector<ArrowItem*>& transitions() const { return transitions_; }

 private:
  std::vector<VertexItem*> vertices_;
  std::vector<ArrowItem*> transitions_;
};

}  // namespace sojourn
