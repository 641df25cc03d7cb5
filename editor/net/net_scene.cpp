#include "editor/net/net_scene.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "editor/canvas/label_item.h"
#include "editor/theme/text.h"

namespace sojourn {

void NetScene::set_net(const Model& net) {
  clear();
  places_.clear();
  transitions_.clear();
  arcs_.clear();
  for (const Place& place : net.places) addItem(places_.emplace_back(new PlaceItem(place)));
  for (const Event& timed : net.events)
    addItem(transitions_.emplace_back(new TransitionItem(timed)));
  add_arcs(net);
  for (const Note& note : net.notes) {
    auto* item =
        new LabelItem(to_qt(note.text), drawing_font(12), &Theme::muted, nullptr, Qt::AlignLeft);
    item->setPos(QPointF(note.corner.x, note.corner.y) - item->boundingRect().topLeft());
    addItem(item);
  }
}

void NetScene::set_marking(const std::vector<std::optional<int>>& tokens) {
  for (std::size_t i = 0; i < places_.size(); ++i) {
    places_[i]->set_tokens(i < tokens.size() ? tokens[i] : std::nullopt);
  }
}

void NetScene::add_arcs(const Model& net) {
  constexpr double kArcSpacing = 30;
  std::map<std::string_view, const NodeItem*> nodes;
  for (const NodeItem* node : places_) nodes.emplace(node->name(), node);
  for (const NodeItem* node : transitions_) nodes.emplace(node->name(), node);

  // Straight arcs between the same two nodes fan out.
  struct Bundle {
    int count = 0;
    int drawn = 0;
  };
  std::map<std::pair<std::string_view, std::string_view>, Bundle> bundles;
  for (const Arc& arc : net.arcs) {
    if (arc.bends.empty()) ++bundles[std::minmax(arc.from, arc.to)].count;
  }
  for (const Arc& arc : net.arcs) {
    if (!nodes.contains(arc.from) || !nodes.contains(arc.to)) {
      arcs_.push_back(nullptr);
      continue;
    }
    double bow = 0;
    if (arc.bends.empty()) {
      Bundle& bundle = bundles[std::minmax(arc.from, arc.to)];
      bow =
          (bundle.drawn++ - (bundle.count - 1) / 2.0) * kArcSpacing * (arc.from < arc.to ? 1 : -1);
    }
    addItem(arcs_.emplace_back(new ArcItem(arc, *nodes[arc.from], *nodes[arc.to], bow)));
  }
}

}  // namespace sojourn
