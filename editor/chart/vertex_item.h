#pragma once

#include <QGraphicsItem>

#include "solver/model/statechart.h"

namespace sojourn {

/// What a play, a solution or the timing table shows on a vertex.
struct VertexMark {
  int tokens = 0;      ///< It is active; more than one are counted.
  bool glows = false;  ///< Something can happen here, or it is being pointed out.
  double shade = 0;    ///< From 0 to 1.
  QString note;        ///< A figure at its corner.
  bool operator==(const VertexMark&) const = default;
};

/// A state, an action or a pseudostate, in UML's notation.
class VertexItem : public QGraphicsItem {
 public:
  static constexpr int kType = UserType + 4;

  VertexItem(const Statechart& chart, int index, const QRectF& box, bool composite);

  [[nodiscard]] const QRectF& box() const { return box_; }
  [[nodiscard]] const VertexMark& mark() const { return mark_; }
  void set_mark(VertexMark mark);

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QRectF boundingRect() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  [[nodiscard]] QPainterPath outline() const;
  [[nodiscard]] QString badge() const;
  [[nodiscard]] QRectF badge_box() const;
  void paint_state(QPainter& painter) const;
  void paint_symbol(QPainter& painter) const;

  Statechart::Vertex::Kind kind_;
  Statechart::Vertex::Shape shape_;
  QRectF box_;
  bool composite_;
  QString title_;
  QString body_;
  VertexMark mark_;
};

}  // namespace sojourn
