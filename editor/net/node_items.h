#pragma once

#include <QColor>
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
  /// A transition's rate and clauses, below its name.
  [[nodiscard]] LabelItem* details() const { return details_; }
  /// Plain text for a tooltip.
  [[nodiscard]] virtual QString description() const = 0;
  /// Where a line from the centre towards a point leaves the node, in scene coordinates.
  [[nodiscard]] virtual QPointF border_towards(QPointF point) const = 0;

  void set_selected(bool selected);
  /// An amber halo, as for the members of an invariant.
  void set_highlight(bool highlight);
  /// A green halo, as for an enabled transition.
  void set_glow(bool glow);
  /// Replaces the colour of the inside.
  void set_tint(const std::optional<QColor>& tint);
  /// Text across the node from its label, such as a result; "" for none.
  void set_annotation(const QString& text);
  [[nodiscard]] bool is_highlighted() const { return is_highlighted_; }
  [[nodiscard]] bool glows() const { return glows_; }
  [[nodiscard]] const std::optional<QColor>& tint() const { return tint_; }
  [[nodiscard]] QString annotation() const;

  [[nodiscard]] QRectF boundingRect() const override;

 protected:
  NodeItem();

  /// `details` stand below the name; `half_height` is the distance from the centre to the bottom.
  void show_node(const std::string& name, const Placement& placement, double half_height,
                 const QString& details);
  [[nodiscard]] QColor ink() const;
  [[nodiscard]] std::optional<QColor> halo() const;

 private:
  void place_annotation();

  std::string name_;
  LabelItem* label_;
  LabelItem* details_;
  LabelItem* annotation_ = nullptr;
  std::optional<QColor> tint_;
  bool is_selected_ = false;
  bool is_highlighted_ = false;
  bool glows_ = false;
};

class PlaceItem : public NodeItem {
 public:
  static constexpr int kType = UserType + 1;
  static constexpr double kRadius = 19;

  explicit PlaceItem(const Place& place);

  /// Whether that changed anything.
  bool set_place(const Place& place);
  /// With no count, the place shows its formula.
  void set_tokens(std::optional<int> tokens);
  [[nodiscard]] std::optional<int> tokens() const { return tokens_; }

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QString description() const override;
  [[nodiscard]] QPointF border_towards(QPointF point) const override;
  [[nodiscard]] QPainterPath shape() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  std::optional<Place> place_;
  QString formula_;
  std::optional<int> tokens_;
};

/// A thin bar if immediate; hollow if exponential, solid if deterministic, hatched if general.
class TransitionItem : public NodeItem {
 public:
  static constexpr int kType = UserType + 2;

  explicit TransitionItem(const Event& event);

  /// Whether that changed anything.
  bool set_event(const Event& event);
  [[nodiscard]] Timing timing() const { return timing_; }

  [[nodiscard]] int type() const override { return kType; }
  [[nodiscard]] QString description() const override;
  [[nodiscard]] QPointF border_towards(QPointF point) const override;
  [[nodiscard]] QPainterPath shape() const override;
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  std::optional<Event> event_;
  Timing timing_ = Timing::Exponential;
  QTransform turn_;  ///< Of the bar alone, so that the label stays level.
};

}  // namespace sojourn
