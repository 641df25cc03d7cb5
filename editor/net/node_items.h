#pragma once

#include <QGraphicsItem>
#include <QString>
#include <optional>

#include "solver/model/model.h"

namespace sojourn {

class LabelItem;

/// A place or a transition, centred on the item's position, with its label below.
class NodeItem : public QGraphicsItem {
 public:
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] LabelItem* label() const { return label_; }
  /// Where a line from the centre towards a point leaves the node, in scene coordinates.
  [[nodiscard]] virtual QPointF border_towards(QPointF point) const = 0;

  [[nodiscard]] QRectF boundingRect() const override;

 protected:
  /// `details` stand below the name; `half_height` is the distance from the centre to the bottom.
  NodeItem(std::string name, const Placement& placement, double half_height,
           const QString& details);

  [[nodiscard]] QColor ink() const;

 private:
  std::string name_;
  LabelItem* label_;
};

class PlaceItem : public NodeItem {
 public:
  static constexpr int kType = UserType + 1;
  static constexpr double kRadius = 19;

  explicit PlaceItem(const Place& place);

  /// With no count, the place shows its formula.
  void set_tokens(std::optional<int> tokens);
  [[nodiscard]] std::optional<int> tokens() const { return tokens_; }

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QPointF border_towards(QPointF point) const override;
  [[nodiscard]] QPainterPath shape() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  QString formula_;
  std::optional<int> tokens_;
};

/// A thin bar if immediate; hollow if exponential, solid if deterministic, hatched if general.
class TransitionItem : public NodeItem {
 public:
  static constexpr int kType = UserType + 2;

  explicit TransitionItem(const Event& event);

  [[nodiscard]] Timing timing() const { return timing_; }

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QPointF border_towards(QPointF point) const override;
  [[nodiscard]] QPainterPath shape() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  Timing timing_;
  QTransform turn_;  ///< Of the bar alone, so that the label stays level.
};

}  // namespace sojourn
