#include "editor/net/node_items.h"

#include <QCoreApplication>
#include <QFontMetricsF>
#include <QPainter>
#include <QStringList>
#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/canvas/label_item.h"
#include "editor/net/detail.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr double kOutline = 1.6;
constexpr double kHalo = 5.5;
constexpr int kMostDots = 5;
constexpr qsizetype kLongestName = 32;
constexpr qsizetype kLongestDetail = 22;

QRectF bar_of(Timing timing) {
  const double width = timing == Timing::Immediate ? 3 : 14;
  return {-width / 2, -19, width, 38};
}

QTransform turn_of(const Event& event) {
  return QTransform().rotate(event.placement.value_or(Placement{}).rotation);
}

QStringList clauses_of(const Event& event) {
  QStringList lines;
  if (event.timing != Timing::Immediate || event.value.text != "1")
    lines << to_qt(event.value.text);
  if (!event.guard.empty()) lines << "[" + to_qt(event.guard.text) + "]";
  if (!event.priority.empty()) lines << QObject::tr("priority %1").arg(to_qt(event.priority.text));
  if (!event.servers.empty()) lines << QObject::tr("servers %1").arg(to_qt(event.servers.text));
  if (!event.tie_weight.empty())
    lines << QObject::tr("weight %1").arg(to_qt(event.tie_weight.text));
  if (!event.tie_rank.empty()) lines << QObject::tr("rank %1").arg(to_qt(event.tie_rank.text));
  if (!event.updates.empty()) lines << to_qt(event.updates.text);
  if (!event.resets.empty()) lines << QObject::tr("resets %1").arg(to_qt(event.resets.text));
  if (event.resumes) lines << QObject::tr("resumes");
  return lines;
}

QString details_of(const Event& event) {
  QStringList lines = clauses_of(event);
  for (QString& line : lines) line = shortened(line.simplified(), kLongestDetail);
  return lines.join('\n');
}

QString timing_text(Timing timing) {
  switch (timing) {
    case Timing::Immediate:
      return QObject::tr("immediate");
    case Timing::Exponential:
      return QObject::tr("exponential");
    case Timing::Deterministic:
      return QObject::tr("deterministic");
    case Timing::General:
      break;
  }
  return QObject::tr("general");
}

void paint_dots(QPainter& painter, int count) {
  const double ring = count == 1 ? 0 : 3.6 + 1.1 * count;
  for (int i = 0; i < count; ++i) {
    const double angle = (count == 2 ? 0 : 90 + (count == 4 ? 45 : 0)) + 360.0 * i / count;
    painter.drawEllipse(QLineF::fromPolar(ring, angle).p2(), 4, 4);
  }
}

}  // namespace

NodeItem::NodeItem()
    : label_(new LabelItem({}, drawing_font(13), &Theme::text, this)),
      details_(new LabelItem({}, drawing_font(11), &Theme::muted, label_)) {
  setZValue(1);
}

void NodeItem::show_node(const std::string& name, const Placement& placement, double half_height,
                         const QString& details) {
  name_ = name;
  setPos(placement.centre.x, placement.centre.y);
  label_->set_text(shortened(to_qt(name), kLongestName));
  label_->setPos(placement.label.x, placement.label.y + half_height + 4);
  details_->set_text(details);
  details_->setVisible(!details.isEmpty());
  details_->setY(label_->boundingRect().height());
  place_annotation();
  update();
}

void NodeItem::set_selected(bool selected) {
  if (std::exchange(is_selected_, selected) != selected) update();
}

void NodeItem::set_highlight(bool highlight) {
  if (std::exchange(is_highlighted_, highlight) != highlight) update();
}

void NodeItem::set_glow(bool glow) {
  if (std::exchange(glows_, glow) != glow) update();
}

void NodeItem::set_tint(const std::optional<QColor>& tint) {
  if (std::exchange(tint_, tint) != tint) update();
}

void NodeItem::set_annotation(const QString& text) {
  if (annotation_ == nullptr) {
    if (text.isEmpty()) return;
    annotation_ = new LabelItem({}, drawing_font(11, true), &Theme::accent, this);
    annotation_->set_opaque();
  }
  annotation_->set_text(text);
  place_annotation();
}

QString NodeItem::annotation() const {
  return annotation_ != nullptr ? annotation_->text() : QString();
}

void NodeItem::place_annotation() {
  constexpr double kGap = 24;
  if (annotation_ == nullptr) return;
  annotation_->setY(label_->y() < 0 ? kGap : -kGap - annotation_->boundingRect().height());
}

QRectF NodeItem::boundingRect() const {
  return {-28, -28, 56, 56};
}

QColor NodeItem::ink() const {
  return is_selected_ ? Theme::current().accent : Theme::current().ink;
}

std::optional<QColor> NodeItem::halo() const {
  if (!glows_ && !is_highlighted_ && !is_selected_) return std::nullopt;
  const Theme& theme = Theme::current();
  QColor colour = glows_ ? theme.good : (is_highlighted_ ? theme.warning : theme.accent);
  colour.setAlpha(glows_ || is_highlighted_ ? 120 : 70);
  return colour;
}

PlaceItem::PlaceItem(const Place& place) {
  set_place(place);
}

bool PlaceItem::set_place(const Place& place) {
  if (place_ == place) return false;
  place_ = place;
  formula_ = to_qt(place.tokens.text);
  show_node(place.name, place.placement.value_or(Placement{}), kRadius, {});
  return true;
}

QString PlaceItem::description() const {
  return QObject::tr("%1\nInitial tokens: %2").arg(to_qt(name()), formula_);
}

void PlaceItem::set_tokens(std::optional<int> tokens) {
  if (std::exchange(tokens_, tokens) != tokens) update();
}

QPointF PlaceItem::border_towards(QPointF point) const {
  QLineF ray(pos(), point);
  ray.setLength(kRadius + kOutline);
  return ray.p2();
}

QPainterPath PlaceItem::shape() const {
  QPainterPath circle;
  circle.addEllipse(QPointF(), kRadius, kRadius);
  return circle;
}

void PlaceItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                      QWidget* /*widget*/) {
  const Theme& theme = Theme::current();
  if (const std::optional<QColor> colour = halo()) {
    painter->setPen(Qt::NoPen);
    painter->setBrush(*colour);
    painter->drawEllipse(QPointF(), kRadius + kHalo, kRadius + kHalo);
  }
  painter->setPen(outline_pen(*painter, ink(), kOutline));
  painter->setBrush(tint().value_or(theme.tint));
  painter->drawEllipse(QPointF(), kRadius, kRadius);
  if (tokens_ && *tokens_ >= 0 && *tokens_ <= kMostDots) {
    painter->setPen(Qt::NoPen);
    painter->setBrush(theme.accent);
    paint_dots(*painter, *tokens_);
    return;
  }
  if (is_far_away(*painter)) return;
  const QString text = tokens_ ? QString::number(*tokens_) : shortened(formula_, 5);
  const int size = std::clamp(static_cast<int>(46 / std::max(text.size(), qsizetype{1})), 5, 13);
  painter->setFont(drawing_font(size, true));
  painter->setPen(theme.accent);
  painter->drawText(boundingRect(), Qt::AlignCenter, text);
}

TransitionItem::TransitionItem(const Event& event) {
  set_event(event);
}

bool TransitionItem::set_event(const Event& event) {
  if (event_ == event) return false;
  event_ = event;
  timing_ = event.timing;
  turn_ = turn_of(event);
  show_node(event.name, event.placement.value_or(Placement{}),
            turn_.mapRect(bar_of(timing_)).bottom(), details_of(event));
  return true;
}

QString TransitionItem::description() const {
  const QString heading = to_qt(name()) + ", " + timing_text(timing_);
  return (QStringList{heading} + clauses_of(event_.value_or(Event{}))).join('\n');
}

QPointF TransitionItem::border_towards(QPointF point) const {
  const QPointF ray = turn_.inverted().map(point - pos());
  const QPointF corner = bar_of(timing_).bottomRight() + QPointF(kOutline, kOutline);
  // Aiming at a wider bar spreads the arcs along a thin one.
  constexpr double kAimedHalfWidth = 14;
  const double reach =
      std::max(std::abs(ray.x()) / kAimedHalfWidth, std::abs(ray.y()) / corner.y());
  if (reach == 0) return pos();
  const QPointF hit = ray / reach;
  return pos() + turn_.map(QPointF(std::clamp(hit.x(), -corner.x(), corner.x()), hit.y()));
}

QPainterPath TransitionItem::shape() const {
  QPainterPath bar;
  bar.addRect(bar_of(Timing::Exponential));  // A thin bar would be hard to hit.
  return turn_.map(bar);
}

void TransitionItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                           QWidget* /*widget*/) {
  const bool solid = timing_ == Timing::Immediate || timing_ == Timing::Deterministic;
  const QRectF bar = bar_of(timing_);
  painter->save();
  painter->setTransform(turn_, true);
  if (const std::optional<QColor> colour = halo()) {
    painter->setPen(Qt::NoPen);
    painter->setBrush(*colour);
    painter->drawRoundedRect(bar.adjusted(-kHalo, -kHalo, kHalo, kHalo), kHalo, kHalo);
  }
  painter->setPen(outline_pen(*painter, ink(), kOutline));
  painter->setBrush(tint().value_or(solid ? ink() : Theme::current().surface));
  if (is_far_away(*painter)) {
    painter->drawRect(bar);
  } else {
    painter->drawRoundedRect(bar, 1.5, 1.5);
  }
  for (int i = 0; timing_ == Timing::General && i < 5; ++i) {
    const double y = bar.top() + 1 + 7 * i;
    painter->drawLine(QLineF(bar.left(), y + 7, bar.right(), y));
  }
  painter->restore();
}

}  // namespace sojourn
