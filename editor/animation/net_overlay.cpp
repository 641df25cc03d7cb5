#include "editor/animation/net_overlay.h"

#include <algorithm>
#include <utility>

#include "editor/animation/motion_item.h"
#include "editor/canvas/model_view.h"
#include "editor/net/net_scene.h"

namespace sojourn {
namespace {

constexpr double kSecondsOnArc = 0.22;
constexpr std::size_t kMostFlights = 100;

}  // namespace

NetOverlay::NetOverlay(ModelView& view, QObject* parent)
    : PlayOverlay(parent), view_(view), motion_(new MotionItem) {
  view.net_scene().addItem(motion_);
  frames_.setInterval(16);
  connect(&frames_, &QTimer::timeout, this, &NetOverlay::draw_play);
  connect(&view, &ModelView::transition_clicked, this, [this](std::size_t index) {
    if (previewed_.empty()) Q_EMIT transition_clicked(static_cast<EventId>(index));
  });
  connect(&view, &ModelView::redrawn, this, [this] {
    if (played_) draw_play();
    if (!highlighted_.empty() || !notes_.empty()) draw_marks();
  });
}

void NetOverlay::show_play(StateView state, const std::vector<Enabling>& enabled,
                           std::vector<TimedRun::ClockProgress> clocks) {
  played_.emplace(state.begin(), state.end());
  glows_.assign(enabled.empty() ? 0 : enabled.back().event + 1, false);
  for (const Enabling& each : enabled) glows_.at(each.event) = true;
  clocks_ = std::move(clocks);
  draw_play();
}

void NetOverlay::send_tokens(const System& net, EventId event, StateView before) {
  if (!view_.shows_net() || flights_.size() >= kMostFlights) return;
  const Model& model = net.scope().model();
  const std::string& name = model.events.at(event).name;
  const std::vector<ArcItem*>& drawn = view_.net_scene().arcs();
  for (std::size_t i = 0; i < std::min(model.arcs.size(), drawn.size()); ++i) {
    const Arc& arc = model.arcs[i];
    if (arc.inhibitor || (arc.from != name && arc.to != name) || drawn[i] == nullptr) continue;
    Flight flight{drawn[i]->path(),
                  whole_number(net.scope().compile_or(arc.multiplicity, 1)(before)).value_or(0),
                  std::nullopt, Deadline()};
    if (arc.from == name) {
      flight.to_place =
          std::ranges::find(model.places, arc.to, &Place::name) - model.places.begin();
    }
    if (flight.count > 0) flights_.push_back(std::move(flight));
  }
  if (!frames_.isActive()) frames_.start();
}

void NetOverlay::land_tokens() {
  flights_.clear();
}

void NetOverlay::end_play() {
  played_.reset();
  glows_.clear();
  clocks_.clear();
  flights_.clear();
  draw_play();
}

void NetOverlay::preview(std::vector<std::int32_t> marking, const QObject* owner) {
  if (marking.empty() && owner != preview_owner_) return;
  preview_owner_ = marking.empty() ? nullptr : owner;
  previewed_ = std::move(marking);
  draw_play();
}

void NetOverlay::highlight(Selection nodes) {
  if (nodes == highlighted_) return;
  highlighted_ = std::move(nodes);
  draw_marks();
  if (highlighted_.size() == 1) view_.reveal(*highlighted_.begin());
}

void NetOverlay::show_results(std::map<ItemRef, QString> notes, Selection bottlenecks) {
  if (notes.empty() && notes_.empty()) return;
  notes_ = std::move(notes);
  bottlenecks_ = std::move(bottlenecks);
  draw_marks();
}

void NetOverlay::draw_play() {
  std::erase_if(flights_,
                [](const Flight& each) { return each.age.elapsed() >= 2 * kSecondsOnArc; });
  if (flights_.empty()) frames_.stop();
  const std::vector<TransitionItem*>& transitions = view_.net_scene().transitions();
  for (std::size_t i = 0; i < transitions.size(); ++i) {
    transitions[i]->set_glow(previewed_.empty() && i < glows_.size() && glows_[i]);
  }
  if (!played_ || !previewed_.empty()) {
    motion_->show_motion({}, {});
    view_.set_marking_override(previewed_.empty() ? std::nullopt : std::optional(previewed_));
    return;
  }
  std::vector<std::int32_t> marking = *played_;
  std::vector<MotionItem::Token> tokens;
  for (const Flight& flight : flights_) {
    const double share = flight.age.elapsed() / kSecondsOnArc - (flight.to_place ? 1 : 0);
    if (share >= 0 && share <= 1)
      tokens.push_back({flight.path.pointAtPercent(share), flight.count});
    if (flight.to_place)
      marking.at(*flight.to_place) = std::max(0, marking.at(*flight.to_place) - flight.count);
  }
  std::vector<MotionItem::Ring> rings;
  for (std::size_t i = 0; i < clocks_.size() && clocks_[i].event < transitions.size(); ++i) {
    const bool is_further = i > 0 && clocks_[i - 1].event == clocks_[i].event;
    rings.push_back({transitions[clocks_[i].event]->pos(),
                     is_further ? rings.back().radius + 4 : 23, clocks_[i].fraction});
  }
  motion_->show_motion(std::move(tokens), std::move(rings));
  view_.set_marking_override(std::move(marking));
}

void NetOverlay::draw_marks() {
  const NetScene& scene = view_.net_scene();
  const auto mark = [this](NodeItem& node, ItemRef ref, bool is_solid) {
    node.set_highlight(highlighted_.contains(ref));
    const auto note = notes_.find(ref);
    node.set_annotation(note == notes_.end() ? QString() : note->second);
    // It suits both themes. A hollow transition stays paler than a solid one.
    const QColor hot(0xe8, 0x50, 0x3a, is_solid ? 255 : 110);
    node.set_tint(bottlenecks_.contains(ref) ? std::optional(hot) : std::nullopt);
  };
  for (std::size_t i = 0; i < scene.places().size(); ++i)
    mark(*scene.places()[i], {ItemRef::Kind::Place, i}, false);
  for (std::size_t i = 0; i < scene.transitions().size(); ++i) {
    TransitionItem& node = *scene.transitions()[i];
    mark(node, {ItemRef::Kind::Event, i}, node.timing() == Timing::Deterministic);
  }
  for (std::size_t i = 0; i < scene.arcs().size(); ++i) {
    ArcItem* arc = scene.arcs()[i];
    if (arc == nullptr) continue;
    arc->set_highlight(!scene.net().arcs[i].inhibitor &&
                       (arc->from().is_highlighted() || arc->to().is_highlighted()));
  }
}

}  // namespace sojourn
