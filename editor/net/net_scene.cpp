#include "editor/net/net_scene.h"

#include <QGraphicsSceneHelpEvent>
#include <QToolTip>
#include <algorithm>
#include <map>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "editor/net/hit.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

template <typename Item>
void drop_items_from(std::vector<Item*>& items, std::size_t count) {
  for (; items.size() > count; items.pop_back()) delete items.back();
}

template <typename Item>
Item* item_or_null(const std::vector<Item*>& items, std::size_t index) {
  return index < items.size() ? items[index] : nullptr;
}

template <typename Item>
void mark_selected(const std::vector<Item*>& items, ItemRef::Kind kind, const Selection& chosen) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i] != nullptr) items[i]->set_selected(chosen.contains({kind, i}));
  }
}

}  // namespace

NetScene::NetScene(QObject* parent) : QGraphicsScene(parent) {
  // Keeping an index up to date while many items move costs more than it saves in painting.
  setItemIndexMethod(NoIndex);
}

void NetScene::set_net(Model net) {
  net_ = std::move(net);
  std::vector<const NodeItem*> changed;
  drop_items_from(places_, net_.places.size());
  for (std::size_t i = 0; i < net_.places.size(); ++i) {
    const bool is_new = i == places_.size();
    if (is_new) addItem(places_.emplace_back(new PlaceItem(net_.places[i])));
    if (is_new || places_[i]->set_place(net_.places[i])) changed.push_back(places_[i]);
  }
  drop_items_from(transitions_, net_.events.size());
  for (std::size_t i = 0; i < net_.events.size(); ++i) {
    const bool is_new = i == transitions_.size();
    if (is_new) addItem(transitions_.emplace_back(new TransitionItem(net_.events[i])));
    if (is_new || transitions_[i]->set_event(net_.events[i])) changed.push_back(transitions_[i]);
  }
  drop_items_from(notes_, net_.notes.size());
  for (std::size_t i = 0; i < net_.notes.size(); ++i) {
    if (i == notes_.size()) addItem(notes_.emplace_back(new NoteItem));
    notes_[i]->set_note(net_.notes[i]);
  }
  update_arcs();
  reroute_arcs_of(changed);
  Q_EMIT net_changed();
}

void NetScene::preview(const Model& draft, const Selection& items) {
  std::vector<const NodeItem*> moved;
  for (const ItemRef ref : items) {
    const std::size_t i = ref.index;
    if (item(ref) == nullptr) continue;
    switch (ref.kind) {
      case ItemRef::Kind::Place:
        if (places_[i]->set_place(draft.places.at(i))) moved.push_back(places_[i]);
        break;
      case ItemRef::Kind::Event:
        if (transitions_[i]->set_event(draft.events.at(i))) moved.push_back(transitions_[i]);
        break;
      case ItemRef::Kind::Arc:
        arcs_[i]->set_arc(draft.arcs.at(i), arcs_[i]->from(), arcs_[i]->to(), arcs_[i]->bow());
        break;
      case ItemRef::Kind::Note:
        notes_[i]->set_note(draft.notes.at(i));
        break;
    }
  }
  reroute_arcs_of(moved);
}

void NetScene::set_marking(const std::vector<std::optional<int>>& tokens) {
  for (std::size_t i = 0; i < places_.size(); ++i) {
    places_[i]->set_tokens(i < tokens.size() ? tokens[i] : std::nullopt);
  }
}

void NetScene::set_selection(const Selection& selection) {
  mark_selected(places_, ItemRef::Kind::Place, selection);
  mark_selected(transitions_, ItemRef::Kind::Event, selection);
  mark_selected(arcs_, ItemRef::Kind::Arc, selection);
  mark_selected(notes_, ItemRef::Kind::Note, selection);
}

QGraphicsItem* NetScene::item(ItemRef ref) const {
  if (ref.kind == ItemRef::Kind::Arc) return item_or_null(arcs_, ref.index);
  if (ref.kind == ItemRef::Kind::Note) return item_or_null(notes_, ref.index);
  return node(ref);
}

NodeItem* NetScene::node(ItemRef ref) const {
  if (ref.kind == ItemRef::Kind::Place) return item_or_null(places_, ref.index);
  return ref.kind == ItemRef::Kind::Event ? item_or_null(transitions_, ref.index) : nullptr;
}

void NetScene::helpEvent(QGraphicsSceneHelpEvent* event) {
  QString text;
  if (const std::optional<Hit> hit = hit_at(*this, event->scenePos(), 0)) {
    if (const NodeItem* found = node(hit->item)) text = found->description();
    if (hit->item.kind == ItemRef::Kind::Arc) {
      text = to_qt(net_.arcs[hit->item.index].multiplicity.text);
    }
  }
  QToolTip::showText(event->screenPos(), plain_tooltip(text), event->widget());
  event->setAccepted(!text.isEmpty());
}

void NetScene::update_arcs() {
  constexpr double kArcSpacing = 30;
  std::unordered_map<std::string_view, const NodeItem*> nodes;
  for (const NodeItem* each : places_) nodes.emplace(each->name(), each);
  for (const NodeItem* each : transitions_) nodes.emplace(each->name(), each);

  // Straight arcs between the same two nodes fan out.
  struct Bundle {
    int count = 0;
    int drawn = 0;
  };
  std::map<std::pair<std::string_view, std::string_view>, Bundle> bundles;
  for (const Arc& arc : net_.arcs) {
    if (arc.bends.empty()) ++bundles[std::minmax(arc.from, arc.to)].count;
  }
  drop_items_from(arcs_, net_.arcs.size());
  arcs_.resize(net_.arcs.size());
  arcs_at_.clear();
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    const Arc& arc = net_.arcs[i];
    const NodeItem* from = nodes[arc.from];
    const NodeItem* to = nodes[arc.to];
    if (from == nullptr || to == nullptr) {
      delete std::exchange(arcs_[i], nullptr);
      continue;
    }
    double bow = 0;
    if (arc.bends.empty()) {
      Bundle& bundle = bundles[std::minmax(arc.from, arc.to)];
      bow =
          (bundle.drawn++ - (bundle.count - 1) / 2.0) * kArcSpacing * (arc.from < arc.to ? 1 : -1);
    }
    if (arcs_[i] == nullptr) addItem(arcs_[i] = new ArcItem);
    arcs_[i]->set_arc(arc, *from, *to, bow);
    arcs_at_[from].push_back(arcs_[i]);
    arcs_at_[to].push_back(arcs_[i]);
  }
}

void NetScene::reroute_arcs_of(const std::vector<const NodeItem*>& nodes) {
  std::unordered_set<ArcItem*> done;
  for (const NodeItem* each : nodes) {
    for (ArcItem* arc : arcs_at_[each]) {
      if (done.insert(arc).second) arc->follow_nodes();
    }
  }
}

}  // namespace sojourn
