#include "editor/layout/drawn_layout.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "editor/chart/chart_text.h"
#include "editor/layout/chart_trim.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

/// With more transitions than this, labels stay where the export or the line puts them.
constexpr std::size_t kMostLabelsPlaced = 300;

QPointF clamped_into(const QRectF& box, QPointF point) {
  return {std::clamp(point.x(), box.left(), box.right()),
          std::clamp(point.y(), box.top(), box.bottom())};
}

QPointF onto_border(const QRectF& box, QPointF point) {
  point = clamped_into(box, point);
  const double x = point.x() < box.center().x() ? box.left() : box.right();
  const double y = point.y() < box.center().y() ? box.top() : box.bottom();
  return std::abs(x - point.x()) < std::abs(y - point.y()) ? QPointF(x, point.y())
                                                           : QPointF(point.x(), y);
}

class Spreader {
 public:
  Spreader(const Statechart& chart, double scale) : chart_(chart), scale_(scale) {
    layout_.vertices.resize(chart.vertices.size());
    layout_.transitions.resize(chart.transitions.size());
    for (int i = 0; i < std::ssize(chart.vertices); ++i) members_[owner(i)].push_back(i);
  }

  /// False if boxes overlap, or lie outside their states.
  bool place_vertices() {
    const std::vector<int> top = members_[Statechart::kNone];
    return std::ranges::all_of(top, [&](int vertex) { return place(vertex); }) && are_apart(top);
  }

  /// Gives how many labels hide something.
  int place_the_rest(const Control& control) {
    add_frames();
    for (int i = 0; i < std::ssize(chart_.transitions); ++i) {
      if (!chart_.transitions[i].is_internal) layout_.transitions[i].path.addPolygon(route(i));
    }
    int hidden = 0;
    for (int i = 0; i < std::ssize(chart_.transitions); ++i) {
      control.poll();
      if (!chart_.transitions[i].is_internal && !place_label(i)) ++hidden;
    }
    return hidden;
  }

  ChartLayout result() && { return std::move(layout_); }

 private:
  using Kind = Statechart::Vertex::Kind;

  [[nodiscard]] int owner(int vertex) const {
    return chart_.regions[chart_.vertices[vertex].region].owner;
  }
  [[nodiscard]] bool is_inside(int inner, int outer) const {
    while (inner != Statechart::kNone && inner != outer) inner = owner(inner);
    return inner == outer;
  }
  [[nodiscard]] QPointF at(Point point) const { return QPointF(point.x, point.y) * scale_; }
  [[nodiscard]] QRectF at(const Statechart::Box& box) const {
    return {at(Point{box.x, box.y}), QSizeF(box.width, box.height) * scale_};
  }

  [[nodiscard]] bool are_apart(const std::vector<int>& vertices) const {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const QRectF padded = layout_.vertices[vertices[i]].adjusted(-8, -8, 8, 8);
      for (std::size_t j = 0; j < i; ++j) {
        if (padded.intersects(layout_.vertices[vertices[j]])) return false;
      }
    }
    return true;
  }

  bool place(int index) {
    const Statechart::Vertex& vertex = chart_.vertices[index];
    const QRectF drawn = at(vertex.box.value_or(Statechart::Box()));
    QSizeF size = symbol_size(chart_, index);
    if (vertex.kind == Kind::State) size = size.expandedTo(drawn.size() / std::sqrt(scale_));
    if ((vertex.kind == Kind::Fork || vertex.kind == Kind::Join) && !drawn.isEmpty()) {
      size.setWidth(std::max({drawn.width(), drawn.height(), 30.0}));
      if (drawn.height() > drawn.width()) size.transpose();
    }
    QRectF& box = layout_.vertices[index];
    box = {drawn.topLeft(), size};
    if (!drawn.isEmpty()) box.moveCenter(drawn.center());
    if (!members_.contains(index)) return true;

    if (!drawn.isEmpty()) box |= drawn;
    std::vector<int> inner;
    std::map<int, QRectF> regions;
    for (const int member : members_[index]) {
      if (!place(member)) return false;
      if (lies_on_border(chart_, chart_.vertices[member])) continue;
      const QRectF& part = layout_.vertices[member];
      if (!drawn.isEmpty() && !drawn.intersects(part)) return false;
      box |= part.adjusted(-10, -state_heading(chart_, index).height() - 8, 10, 10);
      regions[chart_.vertices[member].region] |= part;
      inner.push_back(member);
    }
    for (const int member : members_[index]) {
      QRectF& part = layout_.vertices[member];
      if (lies_on_border(chart_, chart_.vertices[member]))
        part.moveCenter(onto_border(box, part.center()));
    }
    divide(box.adjusted(0, state_heading(chart_, index).height(), 0, 0), regions);
    return are_apart(inner);
  }

  void divide(const QRectF& inside, const std::map<int, QRectF>& regions) {
    std::vector<QRectF> parts;
    parts.reserve(regions.size());
    for (const auto& region : regions) parts.push_back(region.second);
    for (const bool is_stacked : {true, false}) {
      std::ranges::sort(parts, {}, is_stacked ? &QRectF::top : &QRectF::left);
      std::vector<QLineF> lines;
      for (std::size_t i = 1; i < parts.size(); ++i) {
        const QPointF from = parts[i - 1].bottomRight();
        const QPointF to = parts[i].topLeft();
        const QPointF middle = (from + to) / 2;
        if (is_stacked && from.y() < to.y())
          lines.emplace_back(inside.left(), middle.y(), inside.right(), middle.y());
        if (!is_stacked && from.x() < to.x())
          lines.emplace_back(middle.x(), inside.top(), middle.x(), inside.bottom());
      }
      if (lines.size() + 1 < parts.size()) continue;
      layout_.dividers.insert(layout_.dividers.end(), lines.begin(), lines.end());
      return;
    }
    for (const QRectF& part : parts) {
      const QPolygonF corners(part.adjusted(-6, -6, 6, 6));
      for (int i = 0; i < 4; ++i) layout_.dividers.emplace_back(corners[i], corners[i + 1]);
    }
  }

  void add_frames() {
    using Frame = ChartLayout::Frame;
    for (int index = 0; index < std::ssize(chart_.lanes); ++index) {
      const Statechart::Lane& lane = chart_.lanes[index];
      QRectF box = lane.box ? at(*lane.box) : QRectF();
      for (std::size_t i = 0; i < chart_.vertices.size(); ++i) {
        if (chart_.vertices[i].lane == index) box |= layout_.vertices[i].adjusted(-8, -28, 8, 8);
      }
      if (!box.isEmpty())
        layout_.frames.push_back({Frame::Kind::Lane, box, shortened(to_qt(lane.name), 40)});
    }
    for (const Statechart::Comment& comment : chart_.comments) {
      const QString text = comment_text(chart_, comment);
      if (!comment.box || text.isEmpty()) continue;
      QRectF box(at(*comment.box).topLeft(), text_size(text, chart_label_font()) + QSizeF(20, 12));
      for (int step = 0; step < 200 && clutter(chart_, layout_, box) >= 1; ++step)
        box.translate(0, 10);
      layout_.frames.push_back({Frame::Kind::Comment, box, text});
    }
  }

  /// Where a line from `far` meets the vertex, aiming at the export's own end if it has one.
  [[nodiscard]] QPointF anchor(int vertex, QPointF far, const std::optional<Point>& drawn) const {
    const QRectF box = layout_.vertices[vertex];
    const Kind kind = chart_.vertices[vertex].kind;
    if (kind == Kind::Fork || kind == Kind::Join) return onto_border(box, drawn ? at(*drawn) : far);
    if (kind == Kind::State && box.contains(far)) return onto_border(box, drawn ? at(*drawn) : far);
    QPointF aim = box.center();
    if (kind == Kind::State) {
      // A line that can be level or upright stays so.
      const QRectF core = box.adjusted(8, 8, -8, -8);
      const QPointF facing = clamped_into(core, far);
      if (facing.x() == far.x() || facing.y() == far.y() || members_.contains(vertex)) aim = facing;
      if (drawn) aim = clamped_into(core, at(*drawn));
    }
    const auto holds = [&](QPointF point) {
      const QPointF off = point - box.center();
      if (kind == Kind::State) return box.contains(point);
      const double reach =
          kind == Kind::Choice ? off.manhattanLength() : std::hypot(off.x(), off.y());
      return reach <= box.width() / 2;
    };
    for (int halving = 0; halving < 14; ++halving) {
      const QPointF middle = (aim + far) / 2;
      (holds(middle) ? aim : far) = middle;
    }
    return aim;
  }

  [[nodiscard]] QPolygonF joined(const Statechart::Transition& arrow, QPolygonF bends) const {
    const auto hint = [&](int vertex, const std::optional<Point>& drawn) {
      return drawn ? at(*drawn) : layout_.vertices[vertex].center();
    };
    // The smaller end leads, so that a line to a large state takes the short way.
    const auto area = [&](int v) {
      return layout_.vertices[v].width() * layout_.vertices[v].height();
    };
    QPointF start;
    QPointF end;
    if (!bends.isEmpty()) {
      start = anchor(arrow.source, bends.front(), arrow.start);
      end = anchor(arrow.target, bends.back(), arrow.end);
    } else if (area(arrow.source) < area(arrow.target)) {
      end = anchor(arrow.target, hint(arrow.source, arrow.start), arrow.end);
      start = anchor(arrow.source, end, arrow.start);
    } else {
      start = anchor(arrow.source, hint(arrow.target, arrow.end), arrow.start);
      end = anchor(arrow.target, start, arrow.end);
    }
    bends.prepend(start);
    return bends << end;
  }

  [[nodiscard]] bool is_blocked(const Statechart::Transition& arrow, const QPolygonF& line) const {
    for (int i = 0; i < std::ssize(chart_.vertices); ++i) {
      if (!is_inside(arrow.source, i) && !is_inside(arrow.target, i) &&
          !lies_on_border(chart_, chart_.vertices[i]) && crosses(line, layout_.vertices[i])) {
        return true;
      }
    }
    const QPointF middle = (line[(line.size() - 1) / 2] + line[line.size() / 2]) / 2;
    return std::ranges::any_of(middles_, [&](const auto& other) {
      return other.first == std::pair<int, int>(std::minmax(arrow.source, arrow.target)) &&
             QLineF(other.second, middle).length() < 12;
    });
  }

  QPolygonF route(int index) {
    const Statechart::Transition& arrow = chart_.transitions[index];
    const QRectF from = layout_.vertices[arrow.source];
    QPolygonF bends;
    for (const Point& bend : arrow.bends) {
      const auto swallows = [&](int end, int other) {
        return layout_.vertices[end].contains(at(bend)) && (end == other || !is_inside(other, end));
      };
      if (!swallows(arrow.source, arrow.target) && !swallows(arrow.target, arrow.source))
        bends << at(bend);
    }
    if (arrow.source == arrow.target && bends.size() < 2) {
      const int count = loops_[arrow.source]++;
      const double reach = 22 + 12 * std::floor(count / 2.0);
      const double y = count % 2 == 0 ? from.top() : from.bottom();
      const double out = count % 2 == 0 ? -reach : reach;
      const double half = std::min(from.width() / 3, 8 + reach / 3);
      const double x = from.center().x();
      return {{x - half, y}, {x - half, y + out}, {x + half, y + out}, {x + half, y}};
    }
    QPolygonF line = joined(arrow, bends);
    if (bends.isEmpty() && is_blocked(arrow, line)) {
      const QLineF straight(line.front(), line.back());
      const QLineF normal = straight.normalVector().unitVector();
      for (const double bulge : {26, -26, 52, -52, 90, -90, 140, -140}) {
        const QPolygonF bent =
            joined(arrow, {straight.center() + QPointF(normal.dx(), normal.dy()) * bulge});
        if (straight.length() == 0 || is_blocked(arrow, bent)) continue;
        line = bent;
        break;
      }
    }
    middles_.emplace_back(std::minmax(arrow.source, arrow.target),
                          (line[(line.size() - 1) / 2] + line[line.size() / 2]) / 2);
    return line;
  }

  /// Beside its line, or on it; false if it hides something there.
  bool place_label(int index) {
    const Statechart::Transition& arrow = chart_.transitions[index];
    const QSizeF size = text_size(transition_text(arrow), chart_label_font());
    if (size.isEmpty()) return true;
    const QPainterPath& path = layout_.transitions[index].path;
    const QPointF wish = arrow.label_centre ? at(*arrow.label_centre) : path.pointAtPercent(0.5);
    QRectF box({}, size + QSizeF(4, 2));
    box.moveCenter(wish);
    std::tuple<double, double, QRectF> best{INFINITY, 0, box};
    const bool searches = chart_.transitions.size() <= kMostLabelsPlaced;
    for (int tenth = 1; tenth < 10 && searches; ++tenth) {
      const QPointF on_line = path.pointAtPercent(tenth / 10.0);
      const double angle = path.angleAtPercent(tenth / 10.0) * M_PI / 180;
      const QPointF normal(std::sin(angle), std::cos(angle));
      const double reach =
          (std::abs(normal.x()) * box.width() + std::abs(normal.y()) * box.height()) / 2 + 2;
      for (const double side : {-1.0, 1.0, 0.0}) {
        box.moveCenter(on_line + normal * side * reach);
        const double hides = clutter(chart_, layout_, box);
        const double cost = hides + QLineF(box.center(), wish).length() / 2000;
        if (cost < std::get<0>(best)) best = {cost, hides, box};
      }
    }
    layout_.transitions[index].label = std::get<2>(best);
    return std::get<1>(best) < 1;
  }

  const Statechart& chart_;
  double scale_;
  ChartLayout layout_;
  std::map<int, std::vector<int>> members_;  ///< By state.
  std::map<int, int> loops_;
  std::vector<std::pair<std::pair<int, int>, QPointF>>
      middles_;  ///< Of the lines between two ends.
};

}  // namespace

std::optional<ChartLayout> lay_out_as_drawn(const Statechart& chart, const Control& control) {
  constexpr double kFarthest = 1e6;
  const auto is_placed = [](const Statechart::Vertex& vertex) {
    return vertex.box && std::abs(vertex.box->x) + std::abs(vertex.box->y) +
                                 std::abs(vertex.box->width) + std::abs(vertex.box->height) <
                             kFarthest;
  };
  if (!std::ranges::all_of(chart.vertices, is_placed)) return std::nullopt;
  std::optional<ChartLayout> best;
  int fewest = 1 + static_cast<int>(chart.transitions.size()) / 10;
  for (const double scale : {1.0, 1.2, 1.45, 1.75, 2.1, 2.6}) {
    Spreader spreader(chart, scale);
    if (fewest == 0 || !spreader.place_vertices()) continue;
    const int hidden = spreader.place_the_rest(control);
    if (hidden >= fewest) continue;
    fewest = hidden;
    best = std::move(spreader).result();
  }
  if (!best) return best;
  add_captions(chart, *best);
  add_loose_comments(chart, *best, true);
  return best;
}

}  // namespace sojourn
