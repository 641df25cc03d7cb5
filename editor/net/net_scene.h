#pragma once

#include <QGraphicsScene>
#include <optional>
#include <vector>

#include "editor/net/arc_item.h"
#include "editor/net/node_items.h"

namespace sojourn {

/// A net's drawing: one item for each place, transition and arc, in the model's order.
class NetScene : public QGraphicsScene {
  Q_OBJECT

 public:
  using QGraphicsScene::QGraphicsScene;

  /// Replaces all items. The net may be faulty, but must be laid out.
  void set_net(const Model& net);
  /// Tokens by place. A place with no count shows its formula.
  void set_marking(const std::vector<std::optional<int>>& tokens);

  [[nodiscard]] const std::vector<PlaceItem*>& places() const { return places_; }
  [[nodiscard]] const std::vector<TransitionItem*>& transitions() const { return transitions_; }
  /// Null for an arc that names a node which the net lacks.
  [[nodiscard]] const std::vector<ArcItem*>& arcs() const { return arcs_; }

 private:
  void add_arcs(const Model& net);

  std::vector<PlaceItem*> places_;
  std::vector<TransitionItem*> transitions_;
  std::vector<ArcItem*> arcs_;
};

}  // namespace sojourn
