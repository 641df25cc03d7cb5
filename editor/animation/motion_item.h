#pragma once

#include <QGraphicsItem>
#include <vector>

namespace sojourn {

/// All that moves over a drawing: travelling tokens, and a ring for each running clock.
class MotionItem : public QGraphicsItem {
 public:
  struct Token {
    QPointF centre;
    int count = 1;
  };
  struct Ring {
    QPointF centre;
    double radius = 0;
    double fraction = 0;  ///< Filled clockwise from the top.
  };

  MotionItem() { setZValue(10); }

  void show_motion(std::vector<Token> tokens, std::vector<Ring> rings);
  [[nodiscard]] const std::vector<Token>& tokens() const { return tokens_; }
  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }

  [[nodiscard]] QRectF boundingRect() const override { return bounds_; }
  /// Empty, so that it takes no click or tooltip.
  [[nodiscard]] QPainterPath shape() const override { return {}; }
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  std::vector<Token> tokens_;
  std::vector<Ring> rings_;
  QRectF bounds_;
};

}  // namespace sojourn
