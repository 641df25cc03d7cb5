#pragma once

#include <QPolygonF>

#include "editor/canvas/arrow_item.h"
#include "editor/net/node_items.h"

namespace sojourn {

/// An arc between two nodes of the same scene, with its multiplicity.
class ArcItem : public ArrowItem {
 public:
  static constexpr int kType = UserType + 3;

  /// `bow` bends an arc without bend points to its left, to part it from others between the nodes.
  void set_arc(const Arc& arc, const NodeItem& from, const NodeItem& to, double bow);
  /// Routes the arc anew, after one of its nodes has moved.
  void follow_nodes();

  [[nodiscard]] const NodeItem& from() const { return *from_; }
  [[nodiscard]] const NodeItem& to() const { return *to_; }
  [[nodiscard]] double bow() const { return bow_; }
  [[nodiscard]] const QPolygonF& bends() const { return bends_; }
  /// The path's ends, and its corners before they are rounded.
  [[nodiscard]] const QPolygonF& corners() const { return corners_; }
  /// Null for a multiplicity of 1.
  [[nodiscard]] LabelItem* multiplicity() const { return multiplicity_; }

  void set_selected(bool selected);
  void set_highlight(bool highlight);
  [[nodiscard]] bool is_highlighted() const { return is_highlighted_; }

  [[nodiscard]] int type() const override { return kType; }
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  Arc arc_;
  const NodeItem* from_ = nullptr;
  const NodeItem* to_ = nullptr;
  QPolygonF bends_;
  QPolygonF corners_;
  double bow_ = 0;
  LabelItem* multiplicity_ = nullptr;
  bool is_selected_ = false;
  bool is_highlighted_ = false;
};

}  // namespace sojourn
