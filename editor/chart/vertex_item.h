#pragma once

#include <QGraphicsItem>

#include "solver/model/statechart.h"

namespace sojourn {

/// A state or a pseudostate, in UML's notation.
class VertexItem : public QGraphicsItem {
 public:
  static constexpr int kType = UserType + 4;

  VertexItem(const Statechart::Vertex& vertex, const QRectF& box, bool composite);

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QRectF boundingRect() const override { return box_.adjusted(-1, -1, 1, 1); }
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  void paint_state(QPainter& painter) const;

  Statechart::Vertex::Kind kind_;
  QRectF box_;
  bool composite_;
  QString title_;
  QString actions_;
};

}  // namespace sojourn
