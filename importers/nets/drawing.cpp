#include "importers/nets/drawing.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace sojourn::nets {
namespace {

// The sizes with which the editor draws.
constexpr double kRadius = 19;
constexpr double kLabelGap = 4;
constexpr double kNameHeight = 16;
constexpr double kDetailHeight = 14;
constexpr double kNameLetter = 7.2;
constexpr double kDetailLetter = 6.2;
constexpr std::size_t kLongestName = 32;
constexpr std::size_t kLongestDetail = 22;

/// The work of comparing everything with everything is skipped beyond this.
constexpr std::size_t kMostPairs = 4'000'000;

struct Box {
  Point centre;
  Point half;

  [[nodiscard]] double overlap(const Box& other) const {
    const double x = half.x + other.half.x - std::abs(centre.x - other.centre.x);
    const double y = half.y + other.half.y - std::abs(centre.y - other.centre.y);
    return std::clamp(x, 0.0, 2 * std::min(half.x, other.half.x)) *
           std::clamp(y, 0.0, 2 * std::min(half.y, other.half.y));
  }

  /// The length of the part of a segment that lies inside.
  [[nodiscard]] double crossing(Point a, Point b) const {
    double enter = 0;
    double leave = 1;
    for (const auto axis : {&Point::x, &Point::y}) {
      const double step = b.*axis - a.*axis;
      const double offset = centre.*axis - a.*axis;
      if (step == 0) {
        if (std::abs(offset) > half.*axis) return 0;
        continue;
      }
      const double reach = std::abs(half.*axis / step);
      enter = std::max(enter, offset / step - reach);
      leave = std::min(leave, offset / step + reach);
    }
    return enter < leave ? (leave - enter) * std::hypot(b.x - a.x, b.y - a.y) : 0;
  }
};

struct Figure {
  Placement* placement = nullptr;
  Point half;        ///< Of the node.
  Point label_half;  ///< Of its name and details.
  std::optional<Point> wish;
};

Point label_size(const std::string& name, const std::vector<std::string>& details) {
  Point size{kNameLetter * static_cast<double>(std::min(name.size(), kLongestName)), kNameHeight};
  for (const std::string& line : details) {
    size.x = std::max(size.x,
                      kDetailLetter * static_cast<double>(std::min(line.size(), kLongestDetail)));
    size.y += kDetailHeight;
  }
  return {size.x / 2, size.y / 2};
}

Figure figure_of(Event& event, const std::optional<Point>& wish) {
  std::vector<std::string> details;
  if (event.timing != Timing::Immediate || event.value.text != "1")
    details.push_back(event.value.text);
  for (const Formula* clause : {&event.guard, &event.priority, &event.servers, &event.tie_weight,
                                &event.tie_rank, &event.updates, &event.resets}) {
    if (!clause->empty())
      details.push_back((clause == &event.guard ? "[]" : "keyword ") + clause->text);
  }
  if (event.resumes) details.emplace_back("resumes");
  Placement& placement = event.placement.value();
  const double turn = placement.rotation * std::acos(-1.0) / 180;
  const double thickness = event.timing == Timing::Immediate ? 1.5 : 7;
  const double along = std::abs(std::cos(turn));
  const double across = std::abs(std::sin(turn));
  return {&placement,
          {thickness * along + kRadius * across, kRadius * along + thickness * across},
          label_size(event.name, details),
          wish};
}

/// The distance between neighbours that three quarters of the nodes have at least.
double usual_spacing(const std::vector<Point>& centres) {
  const std::size_t stride = 1 + centres.size() * centres.size() / kMostPairs;
  std::vector<double> nearest;
  for (std::size_t i = 0; i < centres.size(); i += stride) {
    double least = INFINITY;
    for (const Point& other : centres) {
      const double distance = std::hypot(other.x - centres[i].x, other.y - centres[i].y);
      if (distance > 0) least = std::min(least, distance);
    }
    nearest.push_back(least);
  }
  std::ranges::sort(nearest);
  return nearest[nearest.size() / 4];
}

std::map<std::string_view, Point> centres_of(const Model& net) {
  std::map<std::string_view, Point> centres;
  for (const Place& place : net.places) {
    if (place.placement) centres.emplace(place.name, place.placement->centre);
  }
  for (const Event& event : net.events) {
    if (event.placement) centres.emplace(event.name, event.placement->centre);
  }
  return centres;
}

/// Lists the bends in the order that makes the arc shorter, and turns each bar across its arcs.
void guess_directions(Model& net) {
  const std::map<std::string_view, Point> centres = centres_of(net);
  const auto distance = [](Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); };
  std::map<std::string_view, double> steepness;
  for (Arc& arc : net.arcs) {
    if (!centres.contains(arc.from) || !centres.contains(arc.to)) continue;
    const Point from = centres.at(arc.from);
    const Point to = centres.at(arc.to);
    std::vector<Point>& bends = arc.bends;
    if (!bends.empty() && distance(from, bends.back()) + distance(bends.front(), to) <
                              distance(from, bends.front()) + distance(bends.back(), to)) {
      std::ranges::reverse(bends);
    }
    const auto slope = [&](Point a, Point b) {
      return (std::abs(a.y - b.y) - std::abs(a.x - b.x)) / std::max(distance(a, b), 1.0);
    };
    steepness[arc.from] += slope(from, bends.empty() ? to : bends.front());
    steepness[arc.to] += slope(to, bends.empty() ? from : bends.back());
  }
  for (Event& event : net.events) {
    if (event.placement && steepness[event.name] > 0) event.placement->rotation = 90;
  }
}

class LabelPlacer {
 public:
  LabelPlacer(const Model& net, const std::vector<Figure>& figures) : figures_(figures) {
    const std::map<std::string_view, Point> centres = centres_of(net);
    for (const Arc& arc : net.arcs) {
      if (!centres.contains(arc.from) || !centres.contains(arc.to)) continue;
      Point last = centres.at(arc.from);
      for (const Point& bend : arc.bends) segments_.emplace_back(std::exchange(last, bend), bend);
      segments_.emplace_back(last, centres.at(arc.to));
    }
  }

  /// The second pass lets early labels give way to later ones.
  void run() {
    if (figures_.size() * (figures_.size() + segments_.size()) > kMostPairs) return;
    labels_.resize(figures_.size());
    for (int pass = 0; pass < 2; ++pass) {
      for (std::size_t i = 0; i < figures_.size(); ++i) place(i);
    }
  }

 private:
  [[nodiscard]] double cost(const Box& label) const {
    constexpr double kPerPixelOfArc = 6;
    constexpr double kPerCoveredNode = 3;
    const Box wide{label.centre, {label.half.x + 3, label.half.y + 1}};
    double sum = 0;
    for (const auto& [from, to] : segments_) sum += kPerPixelOfArc * wide.crossing(from, to);
    for (const Figure& figure : figures_) {
      sum += kPerCoveredNode * wide.overlap({figure.placement->centre, figure.half});
    }
    for (const Box& other : labels_) sum += 2 * wide.overlap(other);
    return sum;
  }

  void place(std::size_t index) {
    const Figure& figure = figures_[index];
    const Point centre = figure.placement->centre;
    const Point far{figure.half.x + figure.label_half.x + 2 * kLabelGap,
                    figure.half.y + figure.label_half.y + kLabelGap};
    const Point wish = figure.wish.value_or(Point{0, 1});
    labels_[index] = {};
    Point best;
    double least = INFINITY;
    for (const Point side : {Point{0, 1},
                             {0, -1},
                             {1, 0},
                             {-1, 0},
                             {0.85, 0.85},
                             {-0.85, 0.85},
                             {0.85, -0.85},
                             {-0.85, -0.85}}) {
      const Point offset{side.x * far.x, side.y * far.y};
      const double turn =
          std::atan2(side.x * wish.y - side.y * wish.x, side.x * wish.x + side.y * wish.y);
      const double total = cost({{centre.x + offset.x, centre.y + offset.y}, figure.label_half}) +
                           8 * std::abs(turn) + (side.x != 0 && side.y != 0 ? 12 : 0);
      if (total < least) std::tie(least, best) = std::pair(total, offset);
    }
    labels_[index] = {{centre.x + best.x, centre.y + best.y}, figure.label_half};
    figure.placement->label = {std::round(best.x), std::round(best.y - far.y)};
  }

  const std::vector<Figure>& figures_;
  std::vector<std::pair<Point, Point>> segments_;
  std::vector<Box> labels_;
};

/// Breaks long lines at spaces, since a note has no frame to wrap in.
std::string wrapped(std::string text) {
  constexpr std::size_t kWidth = 72;
  std::size_t line = 0;
  std::size_t space = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\n') line = i + 1;
    if (text[i] == ' ') space = i;
    if (i >= line + kWidth && space > line) {
      text[space] = '\n';
      line = space + 1;
    }
  }
  return text;
}

}  // namespace

void draw(const Draft& draft, Model& net) {
  constexpr double kWantedSpacing = 72;
  constexpr double kFarthest = 1e7;
  std::vector<Point> centres;
  for (const Draft::Place& place : draft.places) {
    if (place.centre) centres.push_back(*place.centre);
  }
  for (const Draft::Transition& transition : draft.transitions) {
    if (transition.centre) centres.push_back(*transition.centre);
  }
  const double spacing = centres.size() > 1 ? usual_spacing(centres) : kWantedSpacing;
  // Some tools write one position for all nodes, or none that means anything.
  const bool is_drawn = std::isfinite(spacing);
  const double scale =
      std::clamp(std::ceil(4 * kWantedSpacing / (spacing * draft.pixels_per_unit)) / 4, 1.0, 4.0) *
      draft.pixels_per_unit;
  const auto scaled = [&](Point point) {
    const auto each = [&](double x) {
      return std::round(std::clamp(x * scale, -kFarthest, kFarthest));
    };
    return Point{each(point.x), each(point.y)};
  };
  for (const Note& note : draft.notes) {
    if (!note.text.empty()) net.notes.push_back({wrapped(note.text), scaled(note.corner), {}});
  }
  for (Arc& arc : net.arcs) {
    if (!is_drawn || centres.empty()) arc.bends.clear();
    for (Point& bend : arc.bends) bend = scaled(bend);
  }
  if (!is_drawn) return;
  std::vector<Figure> figures;
  for (std::size_t i = 0; i < draft.places.size(); ++i) {
    const Draft::Place& place = draft.places[i];
    if (!place.centre) continue;
    Placement& placement = net.places[i].placement.emplace(Placement{scaled(*place.centre), 0, {}});
    figures.push_back(
        {&placement, {kRadius, kRadius}, label_size(net.places[i].name, {}), place.label});
  }
  for (std::size_t i = 0; i < draft.transitions.size(); ++i) {
    const Draft::Transition& transition = draft.transitions[i];
    if (!transition.centre) continue;
    // A bar looks the same after half a turn.
    const double turn =
        std::isfinite(transition.rotation) ? std::fmod(transition.rotation, 180) : 0;
    net.events[i].placement =
        Placement{scaled(*transition.centre), std::fmod(std::round(turn) + 180, 180), {}};
  }
  if (!draft.has_directions) guess_directions(net);
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    if (net.events[i].placement)
      figures.push_back(figure_of(net.events[i], draft.transitions[i].label));
  }
  LabelPlacer(net, figures).run();
}

void place_remaining_nodes(Model& net) {
  constexpr double kStep = 100;
  std::map<std::string_view, std::optional<Placement>*> nodes;
  std::vector<std::string_view> roots;
  for (Place& place : net.places) {
    nodes.emplace(place.name, &place.placement);
    roots.insert(place.tokens.text == "0" ? roots.end() : roots.begin(), place.name);
  }
  for (Event& event : net.events) {
    nodes.emplace(event.name, &event.placement);
    roots.emplace_back(event.name);
  }
  double top = 0;
  for (const auto& [name, placement] : nodes) {
    if (*placement) top = std::max(top, (*placement)->centre.y);
  }
  std::multimap<std::string_view, std::string_view> successors;
  for (const Arc& arc : net.arcs) successors.emplace(arc.from, arc.to);
  std::map<int, int> heights;
  for (const std::string_view root : roots) {
    std::vector<std::pair<std::string_view, int>> queue{{root, 1}};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const auto [name, column] = queue[i];
      const auto node = nodes.find(name);
      if (node == nodes.end() || node->second->has_value()) continue;
      *node->second = Placement{{kStep * column, top + kStep * ++heights[column]}, 0, {}};
      for (auto [next, end] = successors.equal_range(name); next != end; ++next) {
        queue.emplace_back(next->second, column + 1);
      }
    }
  }
}

}  // namespace sojourn::nets
