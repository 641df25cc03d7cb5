#include "app/studio/graph/graph_view.h"

#include <QFontMetricsF>
#include <QPainter>
#include <algorithm>
#include <utility>

#include "editor/canvas/arrow_item.h"
#include "editor/canvas/label_item.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kGraphFontSize = 12;

/// A few places on each line, and a few lines.
QString box_text(const StateSpace& space, StateId state) {
  constexpr qsizetype kLongestLine = 26;
  constexpr qsizetype kMostLines = 5;
  QStringList lines;
  for (const QString& part : to_qt(space.describe(state)).split(", ")) {
    if (!lines.isEmpty() && lines.back().size() + part.size() < kLongestLine) {
      lines.back() += ", " + part;
    } else {
      lines << shortened(part, kLongestLine + 6);
    }
  }
  return (lines.size() > kMostLines ? lines.mid(0, kMostLines - 1) << "…" : lines).join('\n');
}

QString step_text(const Subgraph::Edge& edge) {
  return shortened(to_qt(edge.events), 24);
}

}  // namespace

class GraphView::StateItem : public QGraphicsRectItem {
 public:
  StateItem(const QRectF& box, QString text, bool is_dead)
      : QGraphicsRectItem(box), text_(std::move(text)), is_dead_(is_dead) {
    setPen(QPen(Qt::black, 2));  // Only for the bounds.
  }

  void set_chosen(bool chosen) {
    is_chosen_ = chosen;
    update();
  }

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
             QWidget* /*widget*/) override {
    const Theme& theme = Theme::current();
    painter->setPen(is_dead_ ? QPen(theme.error, 2) : QPen(theme.ink, 1.2));
    painter->setBrush(is_chosen_ ? theme.accent : theme.tint);
    painter->drawRoundedRect(rect(), 8, 8);
    painter->setPen(is_chosen_ ? theme.on_accent : theme.text);
    painter->setFont(drawing_font(kGraphFontSize));
    painter->drawText(rect(), Qt::AlignCenter, text_);
  }

 private:
  QString text_;
  bool is_dead_;
  bool is_chosen_ = false;
};

GraphView::GraphView(QWidget* parent) : CanvasView(parent) {
  setAccessibleName(tr("State graph"));
  setScene(new QGraphicsScene(this));
  connect(this, &CanvasView::clicked, this, [this](QPointF point) {
    const auto hit = std::ranges::find_if(
        items_, [&](const auto& each) { return each.second->rect().contains(point); });
    if (hit != items_.end()) Q_EMIT state_clicked(hit->first);
  });
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    wipe();
    set_notice(failure.message);
  });
}

void GraphView::show_space(std::shared_ptr<const StateSpace> space) {
  job_.cancel();
  wipe();
  space_ = std::move(space);
  chosen_.reset();
  if (space_) lay_out_around(0);
}

void GraphView::choose(StateId state) {
  if (!space_ || chosen_ == state) return;
  chosen_ = state;
  mark_chosen();
  if (!is_whole_) lay_out_around(state);
}

std::optional<QPoint> GraphView::position_of(StateId state) const {
  const auto found = items_.find(state);
  if (found == items_.end()) return std::nullopt;
  return mapFromScene(found->second->rect().center());
}

void GraphView::lay_out_around(StateId centre) {
  job_.start([this, space = space_, centre](const Job::Context& context) {
    const Subgraph part = subgraph_around(*space->graph, centre, context.control);
    const QFontMetricsF metrics(drawing_font(kGraphFontSize));
    QStringList texts;
    BoxGraph boxes;
    boxes.left_to_right = !part.is_whole && part.states.size() > 4;
    boxes.rank_gap = boxes.node_gap = 14;
    for (const StateId state : part.states) {
      texts << box_text(*space, state);
      boxes.nodes.push_back({metrics.size(0, texts.back()) + QSizeF(18, 10)});
    }
    for (const Subgraph::Edge& edge : part.edges) {
      boxes.edges.push_back({static_cast<int>(edge.from), static_cast<int>(edge.to),
                             metrics.size(0, step_text(edge)) + QSizeF(6, 0)});
    }
    const std::optional<BoxLayout> layout = lay_out_boxes(boxes, context.control);
    if (!layout) throw LimitError("This graph is too tangled to draw.");
    context.post([this, part, texts, layout = *layout] { draw(part, texts, layout); });
  });
}

void GraphView::draw(const Subgraph& part, const QStringList& texts, const BoxLayout& layout) {
  wipe();
  is_whole_ = part.is_whole;
  for (std::size_t i = 0; i < part.states.size(); ++i) {
    const StateId state = part.states[i];
    auto* item = new StateItem(layout.nodes[i], texts[static_cast<qsizetype>(i)],
                               space_->graph->arcs_of(state).empty());
    item->setToolTip(plain_tooltip(to_qt(space_->describe(state))));
    scene()->addItem(items_[state] = item);
  }
  for (std::size_t i = 0; i < part.edges.size(); ++i) {
    auto* arrow = new ArrowItem;
    arrow->set_path(layout.routes[i].path);
    auto* label =
        new LabelItem(step_text(part.edges[i]), drawing_font(kGraphFontSize), &Theme::muted, arrow);
    label->centre_on(layout.routes[i].label.center());
    scene()->addItem(arrow);
  }
  zoom_to_fit();
  mark_chosen();
  QString caption = part.is_whole ? tr("The whole graph.") : tr("One state and its neighbours.");
  if (part.neighbours_left_out > 0)
    caption += tr(" %1 more are not drawn.").arg(part.neighbours_left_out);
  Q_EMIT described(caption);
}

void GraphView::mark_chosen() {
  for (const auto& [state, item] : items_) {
    item->set_chosen(chosen_ == state);
    if (chosen_ == state) bring_into_sight(item->rect());
  }
}

void GraphView::wipe() {
  items_.clear();
  is_whole_ = false;
  scene()->clear();
  set_notice({});
  Q_EMIT described({});
}

}  // namespace sojourn
