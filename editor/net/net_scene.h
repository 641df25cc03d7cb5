#pragma once

#include <QGraphicsScene>
#include <optional>
#include <unordered_map>
#include <vector>

#include "editor/document/document.h"
#include "editor/net/arc_item.h"
#include "editor/net/node_items.h"
#include "editor/net/note_item.h"

namespace sojourn {

/// A net's drawing: one item for each place, transition, arc and note, in the model's order.
class NetScene : public QGraphicsScene {
  Q_OBJECT

 public:
  explicit NetScene(QObject* parent = nullptr);

  /// Brings up to date the items that differ. The net may be faulty, but must be laid out. Items
  /// belong to an index, and keep their highlight, glow, tint and annotation. Other items that were
  /// added to the scene are left alone.
  void set_net(Model net);
  [[nodiscard]] const Model& net() const { return net_; }
  /// Shows these items as they are in a draft that differs from net() only in their geometry, as
  /// during a drag. The work is in proportion to their number.
  void preview(const Model& draft, const Selection& items);

  /// Tokens by place. A place with no count shows its formula.
  void set_marking(const std::vector<std::optional<int>>& tokens);
  void set_selection(const Selection& selection);

  [[nodiscard]] const std::vector<PlaceItem*>& places() const { return places_; }
  [[nodiscard]] const std::vector<TransitionItem*>& transitions() const { return transitions_; }
  /// Null for an arc that names a node which the net lacks.
  [[nodiscard]] const std::vector<ArcItem*>& arcs() const { return arcs_; }
  [[nodiscard]] const std::vector<NoteItem*>& notes() const { return notes_; }
  /// Null if the net has no such item, or it is not drawn.
  [[nodiscard]] QGraphicsItem* item(ItemRef ref) const;
  [[nodiscard]] NodeItem* node(ItemRef ref) const;

 Q_SIGNALS:
  /// After set_net(). Pointers to items may be stale, and an index may stand for another node.
  void net_changed();

 protected:
  void helpEvent(QGraphicsSceneHelpEvent* event) override;

 private:
  void update_arcs();
  void reroute_arcs_of(const std::vector<const NodeItem*>& nodes);

  Model net_;
  std::vector<PlaceItem*> places_;
  std::vector<TransitionItem*> transitions_;
  std::vector<ArcItem*> arcs_;
  std::vector<NoteItem*> notes_;
  std::unordered_map<const NodeItem*, std::vector<ArcItem*>> arcs_at_;
};

}  // namespace sojourn
