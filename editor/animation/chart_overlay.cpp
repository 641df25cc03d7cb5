#include "editor/animation/chart_overlay.h"

#include <algorithm>
#include <utility>

#include "editor/animation/motion_item.h"
#include "editor/canvas/arrow_item.h"
#include "editor/canvas/model_view.h"
#include "editor/chart/chart_scene.h"
#include "editor/chart/vertex_item.h"
#include "editor/theme/text.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart_system.h"

namespace sojourn {
namespace {

constexpr double kSecondsOnArrow = 0.35;
constexpr std::size_t kMostArrowFlights = 50;

}  // namespace

ChartOverlay::ChartOverlay(ModelView& view, QObject* parent) : PlayOverlay(parent), view_(view) {
  frames_.setInterval(16);
  connect(&frames_, &QTimer::timeout, this, &ChartOverlay::draw);
  connect(&view, &ModelView::redrawn, this, &ChartOverlay::draw);
  connect(&view, &CanvasView::clicked, this, &ChartOverlay::click);
}

ChartScene* ChartOverlay::scene() const {
  return view_.chart_scene();
}

void ChartOverlay::begin_play(const System& system) {
  system_ = dynamic_cast<const DiagramSystem*>(&system);
  arrows_.clear();
  const Statechart named = chart::with_names(system.scope().model().chart.value());
  for (const auto& arrow : named.transitions)
    arrows_.emplace(arrow.key, static_cast<int>(arrows_.size()));
}

std::vector<int> ChartOverlay::arrows_of(StateView state, EventId event) const {
  std::vector<int> found;
  try {
    for (const std::string& key : system_->arrows_of(state, event)) {
      if (const auto arrow = arrows_.find(key); arrow != arrows_.end())
        found.push_back(arrow->second);
    }
  } catch (const std::runtime_error&) {
    found.clear();  // Firing the event will report the fault.
  }
  return found;
}

void ChartOverlay::show_play(StateView state, const std::vector<Enabling>& enabled,
                             std::vector<TimedRun::ClockProgress> clocks) {
  if (system_ == nullptr) return;
  const auto vertices_of = [&](EventId event) {
    try {
      return system_->vertices_of(state, event);
    } catch (const std::runtime_error&) {
      return std::vector<int>();  // As above.
    }
  };
  tokens_ = system_->tokens(state);
  enabled_arrows_.clear();
  enabled_vertices_.clear();
  for (const Enabling& each : enabled) {
    const std::vector<int> arrows = arrows_of(state, each.event);
    for (const int arrow : arrows) enabled_arrows_.emplace(arrow, each.event);
    const auto& drawn = system_->scope().model().chart.value().transitions;
    if (std::ranges::any_of(arrows, [&](int arrow) { return !drawn[arrow].is_internal; })) continue;
    for (const int vertex : vertices_of(each.event)) enabled_vertices_.emplace(vertex, each.event);
  }
  QStringList parts;
  for (const std::size_t slot : system_->counters())
    parts << QString("%1 = %2").arg(to_qt(system_->slot_names()[slot])).arg(state[slot]);
  clocks_.clear();
  for (const TimedRun::ClockProgress& clock : clocks) {
    for (const int vertex : vertices_of(clock.event)) clocks_.push_back({vertex, clock.fraction});
    parts << tr("clock of %1 at %2%")
                 .arg(shortened(to_qt(system_->events()[clock.event].name), 40))
                 .arg(static_cast<int>(100 * clock.fraction));
  }
  // A blank keeps the line in place while a clock is off, so that the drawing does not jump.
  const bool is_needed = !parts.isEmpty() || !system_->clocked_events().empty();
  Q_EMIT described(is_needed ? parts.join(",   ").leftJustified(1) : QString());
  draw();
}

void ChartOverlay::send_tokens(const System& /*system*/, EventId event, StateView before) {
  if (system_ == nullptr || flights_.size() >= kMostArrowFlights) return;
  for (const int arrow : arrows_of(before, event)) flights_.push_back({arrow, Deadline()});
  if (!frames_.isActive()) frames_.start();
}

void ChartOverlay::end_play() {
  system_ = nullptr;
  tokens_.clear();
  enabled_arrows_.clear();
  enabled_vertices_.clear();
  clocks_.clear();
  flights_.clear();
  Q_EMIT described({});
  draw();
}

void ChartOverlay::show_shades(std::map<int, Shade> shades) {
  shades_ = std::move(shades);
  draw();
}

void ChartOverlay::point_out(std::set<int> vertices, std::set<int> transitions) {
  pointed_vertices_ = std::move(vertices);
  pointed_arrows_ = std::move(transitions);
  draw();
  const ChartScene* drawing = scene();
  if (drawing == nullptr) return;
  if (!drawing->glowing().empty()) {
    view_.bring_into_sight(drawing->transitions()[*drawing->glowing().begin()]->boundingRect());
  } else if (!pointed_vertices_.empty() &&
             *pointed_vertices_.begin() < std::ssize(drawing->vertices())) {
    view_.bring_into_sight(drawing->vertices()[*pointed_vertices_.begin()]->box());
  }
}

void ChartOverlay::click(QPointF point) {
  const ChartScene* drawing = scene();
  if (system_ == nullptr || drawing == nullptr) return;
  if (const std::optional<int> arrow = drawing->transition_at(point, drawing->glowing())) {
    Q_EMIT transition_clicked(enabled_arrows_.at(*arrow));
    return;
  }
  // A state comes before those inside it.
  const auto hit =
      std::find_if(enabled_vertices_.rbegin(), enabled_vertices_.rend(), [&](const auto& each) {
        return drawing->vertices().at(each.first)->boundingRect().contains(point);
      });
  if (hit != enabled_vertices_.rend()) Q_EMIT transition_clicked(hit->second);
}

void ChartOverlay::draw() {
  std::erase_if(flights_, [](const Flight& each) { return each.age.elapsed() >= kSecondsOnArrow; });
  if (flights_.empty()) frames_.stop();
  ChartScene* drawing = scene();
  if (drawing == nullptr) return;
  const bool plays = system_ != nullptr;
  for (int i = 0; i < std::ssize(drawing->vertices()); ++i) {
    VertexMark mark;
    mark.tokens = i < std::ssize(tokens_) ? tokens_[i] : 0;
    mark.glows = plays ? enabled_vertices_.contains(i) : pointed_vertices_.contains(i);
    if (const auto shade = shades_.find(i); !plays && shade != shades_.end()) {
      mark.shade = shade->second.depth;
      mark.note = shade->second.note;
    }
    drawing->vertices()[i]->set_mark(std::move(mark));
  }
  std::set<int> glowing = plays ? std::set<int>() : pointed_arrows_;
  for (const auto& arrow : enabled_arrows_) glowing.insert(arrow.first);
  std::erase_if(glowing, [&](int arrow) { return arrow >= std::ssize(drawing->transitions()); });
  drawing->set_glowing(glowing);

  std::vector<MotionItem::Token> tokens;
  for (const Flight& flight : flights_) {
    const QPainterPath& path = drawing->transitions().at(flight.transition)->path();
    const double share = std::min(1.0, flight.age.elapsed() / kSecondsOnArrow);
    if (!path.isEmpty()) tokens.push_back({path.pointAtPercent(share), 1});
  }
  std::vector<MotionItem::Ring> rings;
  std::map<int, int> beside;
  for (const Clock& clock : clocks_) {
    const QPointF corner = drawing->vertices().at(clock.vertex)->box().topLeft();
    rings.push_back({corner + QPointF(4 + 21 * beside[clock.vertex]++, -4), 8, clock.fraction});
  }
  drawing->motion().show_motion(std::move(tokens), std::move(rings));
}

}  // namespace sojourn
