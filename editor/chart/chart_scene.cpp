#include "editor/chart/chart_scene.h"

#include <QPainter>
#include <utility>

#include "editor/animation/motion_item.h"
#include "editor/canvas/arrow_item.h"
#include "editor/canvas/label_item.h"
#include "editor/chart/chart_text.h"
#include "editor/chart/vertex_item.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

/// A line that stays in the background: between regions, or around a partition or a note.
class RuleItem : public QGraphicsPathItem {
 public:
  RuleItem(const QPainterPath& path, bool is_dashed)
      : QGraphicsPathItem(path), is_dashed_(is_dashed) {
    setZValue(-0.5);
  }

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
             QWidget* /*widget*/) override {
    QPen pen(Theme::current().muted, 1);
    if (is_dashed_) pen.setDashPattern({6, 5});
    painter->setPen(pen);
    painter->setBrush(Qt::NoBrush);
    painter->drawPath(path());
  }

 private:
  bool is_dashed_;
};

class ArrowGlowItem : public QGraphicsPathItem {
 public:
  ArrowGlowItem() {
    setPen(QPen(Qt::black, 8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    setZValue(-0.4);
  }

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
             QWidget* /*widget*/) override {
    QColor colour = Theme::current().accent;
    colour.setAlphaF(0.35F);
    QPen wide = pen();
    wide.setColor(colour);
    painter->strokePath(path(), wide);
  }
};

void add_frame(QGraphicsScene& scene, const ChartLayout::Frame& frame) {
  constexpr double kFold = 8;
  using Kind = ChartLayout::Frame::Kind;
  const QRectF& box = frame.box;
  QPainterPath border;
  if (frame.kind == Kind::Lane) border.addRect(box);
  if (frame.kind == Kind::Comment) {
    border.addPolygon(QPolygonF{box.topLeft(), box.topRight() - QPointF(kFold, 0),
                                box.topRight() + QPointF(0, kFold), box.bottomRight(),
                                box.bottomLeft(), box.topLeft()});
  }
  if (!border.isEmpty()) scene.addItem(new RuleItem(border, false));
  auto* label =
      new LabelItem(frame.text, frame.kind == Kind::Lane ? state_font() : chart_label_font(),
                    &Theme::muted, nullptr, Qt::AlignLeft);
  if (frame.kind == Kind::Lane) {
    label->setPos(box.center().x(), box.top() + 5);
  } else {
    label->centre_on(box.center());
  }
  scene.addItem(label);
}

}  // namespace

ChartScene::ChartScene(const Statechart& chart, const ChartLayout& layout, QObject* parent)
    : QGraphicsScene(parent), glow_(new ArrowGlowItem), motion_(new MotionItem) {
  std::set<int> composites;
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) {
    const int owner = chart.regions[chart.vertices[i].region].owner;
    if (!lies_on_border(chart, chart.vertices[i]) ||
        layout.vertices[owner].contains(layout.vertices[i]))
      composites.insert(owner);
  }
  for (int i = 0; i < std::ssize(chart.vertices); ++i) {
    const bool composite = composites.contains(i);
    addItem(vertices_.emplace_back(new VertexItem(chart, i, layout.vertices[i], composite)));
    if (composite) vertices_.back()->setZValue(-1);
    if (lies_on_border(chart, chart.vertices[i])) vertices_.back()->setZValue(0.5);
  }
  for (const QLineF& divider : layout.dividers) {
    QPainterPath line(divider.p1());
    line.lineTo(divider.p2());
    addItem(new RuleItem(line, true));
  }
  for (const ChartLayout::Frame& frame : layout.frames) add_frame(*this, frame);
  for (std::size_t i = 0; i < chart.transitions.size(); ++i) {
    ArrowItem* arrow = transitions_.emplace_back(new ArrowItem);
    addItem(arrow);
    labels_.push_back(layout.transitions[i].label);
    arrow->setVisible(!chart.transitions[i].is_internal);
    if (chart.transitions[i].is_internal) continue;
    arrow->set_path(layout.transitions[i].path);
    if (const QString text = transition_text(chart.transitions[i]); !text.isEmpty()) {
      auto* label = new LabelItem(text, chart_label_font(), &Theme::text, nullptr, Qt::AlignLeft);
      label->set_opaque();
      label->centre_on(layout.transitions[i].label.center());
      label->setToolTip(plain_tooltip(transition_line(chart.transitions[i])));
      label->setZValue(0.25);
      addItem(label);
    }
  }
  addItem(glow_);
  addItem(motion_);
}

void ChartScene::set_glowing(const std::set<int>& transitions) {
  if (std::exchange(glowing_, transitions) == transitions) return;
  QPainterPath all;
  for (const int index : transitions) all.addPath(transitions_.at(index)->path());
  glow_->setPath(all);
}

std::optional<int> ChartScene::transition_at(QPointF point, const std::set<int>& candidates) const {
  for (const int index : candidates) {
    if (labels_.at(index).contains(point) || transitions_[index]->shape().contains(point))
      return index;
  }
  return std::nullopt;
}

}  // namespace sojourn
