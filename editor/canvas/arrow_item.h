#pragma once

#include <QGraphicsItem>
#include <QPainterPath>

namespace sojourn {

/// A line with a head: a net's arc or a statechart's transition.
class ArrowItem : public QGraphicsItem {
 public:
  enum class Head { Arrow, Circle };

  explicit ArrowItem(Head head = Head::Arrow) : head_kind_(head) {}

  /// The head's tip comes to lie at the end of the path.
  void set_path(const QPainterPath& path);
  void set_head(Head head);
  [[nodiscard]] const QPainterPath& path() const { return path_; }

  [[nodiscard]] QRectF boundingRect() const override { return bounds_; }
  [[nodiscard]] QPainterPath shape() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;
  void paint_arrow(QPainter& painter, const QColor& ink) const;

 private:
  Head head_kind_;
  QPainterPath path_;
  QPainterPath head_;
  QRectF bounds_;
};

}  // namespace sojourn
