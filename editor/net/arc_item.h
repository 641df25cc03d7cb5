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
  ArcItem(const Arc& arc, const NodeItem& from, const NodeItem& to, double bow);

  /// Routes the arc anew, after one of its nodes has moved.
  void follow_nodes();

  [[nodiscard]] int type() const override { return kType; }

 private:
  const NodeItem& from_;
  const NodeItem& to_;
  QPolygonF bends_;
  double bow_;
  LabelItem* multiplicity_ = nullptr;
};

}  // namespace sojourn
