#include "editor/layout/chart_trim.h"

#include <algorithm>

#include "editor/chart/chart_text.h"

namespace sojourn {
namespace {

QPolygonF flattened(const QPainterPath& path) {
  return path.toSubpathPolygons().value(0);
}

QPainterPath path_through(const QPolygonF& points) {
  QPainterPath path;
  path.addPolygon(points);
  return path;
}

/// Points about a unit apart along the path, from the end that is inside the state.
QPolygonF traced_outwards(const QPainterPath& path, bool starts_inside) {
  const QPainterPath outwards = starts_inside ? path : path.toReversed();
  const QPolygonF corners = flattened(outwards);
  QPolygonF points;
  for (qsizetype i = 1; i < corners.size(); ++i) {
    const QLineF piece(corners[i - 1], corners[i]);
    const int steps = std::max(1, static_cast<int>(piece.length() / 2));
    for (int step = 0; step < steps; ++step) points << piece.pointAt(1.0 * step / steps);
  }
  return corners.isEmpty() ? points : points << corners.back();
}

void move_point(const Statechart& chart, ChartLayout& layout, int point) {
  const bool is_exit = chart.vertices[point].kind == Statechart::Vertex::Kind::ExitPoint;
  std::vector<QPainterPath*> outer;
  std::vector<QPainterPath*> inner;
  for (std::size_t i = 0; i < chart.transitions.size(); ++i) {
    const Statechart::Transition& arrow = chart.transitions[i];
    if (arrow.source == point) (is_exit ? outer : inner).push_back(&layout.transitions[i].path);
    if (arrow.target == point) (is_exit ? inner : outer).push_back(&layout.transitions[i].path);
  }
  if (outer.size() != 1) return;
  const QRectF state = layout.vertices[chart.regions[chart.vertices[point].region].owner];
  const QPolygonF way = traced_outwards(*outer.front(), is_exit);
  const auto crossing = std::ranges::find_if(way, [&](QPointF at) { return !state.contains(at); });
  if (crossing == way.end()) return;
  QRectF& box = layout.vertices[point];
  const QPointF old_centre = box.center();
  QPolygonF before;
  QPolygonF after;
  for (auto at = way.begin(); at != way.end(); ++at) {
    if (QLineF(*at, *crossing).length() >= box.width() / 2) (at < crossing ? before : after) << *at;
  }
  if (after.size() < 6) return;
  box.moveCenter(*crossing);
  *outer.front() = is_exit ? path_through(after) : path_through(after).toReversed();
  before.prepend(old_centre);
  for (QPainterPath* path : inner) {
    QPainterPath outwards = is_exit ? *path : path->toReversed();
    outwards.connectPath(path_through(before));
    *path = is_exit ? outwards : outwards.toReversed();
  }
}

}  // namespace

bool crosses(const QPolygonF& line, const QRectF& box) {
  const QLineF falling(box.topLeft(), box.bottomRight());
  const QLineF rising(box.bottomLeft(), box.topRight());
  for (qsizetype i = 1; i < line.size(); ++i) {
    const QLineF piece(line[i - 1], line[i]);
    if (box.contains(line[i]) || piece.intersects(falling) == QLineF::BoundedIntersection ||
        piece.intersects(rising) == QLineF::BoundedIntersection) {
      return true;
    }
  }
  return false;
}

double clutter(const Statechart& chart, const ChartLayout& layout, const QRectF& box) {
  std::vector<bool> holds(chart.vertices.size());
  for (const Statechart::Vertex& vertex : chart.vertices) {
    if (const int owner = chart.regions[vertex.region].owner; owner >= 0) holds[owner] = true;
  }
  double sum = 0;
  for (int i = 0; i < std::ssize(layout.vertices); ++i) {
    const QRectF& other = layout.vertices[i];
    if (!other.intersects(box)) continue;
    if (!holds[i] || box.top() < other.top() + state_heading(chart, i).height()) {
      sum += 1;
    } else if (!other.contains(box)) {
      sum += 0.2;
    }
  }
  for (const BoxLayout::Route& route : layout.transitions) {
    if (route.label.intersects(box)) sum += 1;
    if (route.path.controlPointRect().adjusted(-1, -1, 1, 1).intersects(box) &&
        crosses(flattened(route.path), box)) {
      sum += 0.1;
    }
  }
  for (const ChartLayout::Frame& frame : layout.frames) {
    if (frame.kind != ChartLayout::Frame::Kind::Lane && frame.box.intersects(box)) sum += 1;
  }
  return sum;
}

void move_points_to_borders(const Statechart& chart, ChartLayout& layout) {
  for (int i = 0; i < std::ssize(chart.vertices); ++i) {
    if (lies_on_border(chart, chart.vertices[i])) move_point(chart, layout, i);
  }
}

void add_captions(const Statechart& chart, ChartLayout& layout) {
  using Kind = Statechart::Vertex::Kind;
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) {
    const Statechart::Vertex& vertex = chart.vertices[i];
    const bool is_point = vertex.kind == Kind::EntryPoint || vertex.kind == Kind::ExitPoint;
    const bool is_question = vertex.kind == Kind::Choice && !vertex.title.empty();
    const QString text = state_title(vertex);
    if (text.isEmpty() || (!is_point && !is_question)) continue;
    const QRectF symbol = layout.vertices[i];
    QRectF box({}, text_size(text, chart_label_font()));
    QRectF best;
    double least = 1;
    for (const QPointF side :
         {QPointF(1, 1), {-1, 1}, {1, -1}, {-1, -1}, {1, 0}, {-1, 0}, {0, 1}}) {
      box.moveCenter(symbol.center() +
                     QPointF(side.x() * (box.width() + symbol.width() + 2) / 2,
                             side.y() * (box.height() + symbol.height() + 2) / 2));
      if (const double cost = clutter(chart, layout, box); cost < least) {
        least = cost;
        best = box;
      }
    }
    // Where there is no room, the tooltip has the name.
    if (!best.isNull()) layout.frames.push_back({ChartLayout::Frame::Kind::Caption, best, text});
  }
}

void add_loose_comments(const Statechart& chart, ChartLayout& layout, bool boxed_are_placed) {
  constexpr double kGap = 24;
  QRectF all;
  for (const QRectF& box : layout.vertices) all |= box;
  for (const BoxLayout::Route& route : layout.transitions)
    all |= route.label | route.path.boundingRect();
  for (const ChartLayout::Frame& frame : layout.frames) all |= frame.box;
  QPointF corner(all.right() + kGap, all.top());
  for (Statechart::Comment comment : chart.comments) {
    if (comment.box && boxed_are_placed) continue;
    comment.box.reset();
    const QString text = comment_text(chart, comment);
    const QRectF box(corner, text_size(text, chart_label_font()) + QSizeF(20, 12));
    if (text.isEmpty() || (corner.y() > all.top() && box.bottom() > all.bottom() + 4 * kGap))
      continue;
    layout.frames.push_back({ChartLayout::Frame::Kind::Comment, box, text});
    corner.ry() += box.height() + kGap / 2;
  }
}

}  // namespace sojourn
