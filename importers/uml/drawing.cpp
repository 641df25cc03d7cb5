#include "importers/uml/drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

using Box = Statechart::Box;
constexpr double kFarthest = 1e6;

double distance(const Point& point, const std::optional<Box>& box) {
  if (!box) return 0;
  return std::hypot(std::max({box->x - point.x, 0.0, point.x - box->x - box->width}),
                    std::max({box->y - point.y, 0.0, point.y - box->y - box->height}));
}

/// Where the line from an end inside a box to the next point leaves the box.
Point on_border(const Point& end, const Point& next, const std::optional<Box>& box) {
  if (!box || distance(end, box) > 0 || distance(next, box) == 0) return end;
  double share = 1;
  const auto cross = [&](double from, double to, double low, double high) {
    if (to < low || to > high)
      share = std::min(share, (std::clamp(to, low, high) - from) / (to - from));
  };
  cross(end.x, next.x, box->x, box->x + box->width);
  cross(end.y, next.y, box->y, box->y + box->height);
  return {std::lerp(end.x, next.x, share), std::lerp(end.y, next.y, share)};
}

void route(Statechart::Transition& transition, const Figure& figure, const Statechart& chart) {
  transition.label_centre = figure.label;
  std::vector<Point> line = figure.line;
  if (figure.has_ends && line.size() >= 2) {
    const std::optional<Box>& source = chart.vertices[transition.source].box;
    const std::optional<Box>& target = chart.vertices[transition.target].box;
    if (distance(line.front(), target) + distance(line.back(), source) <
        distance(line.front(), source) + distance(line.back(), target)) {
      std::ranges::reverse(line);
    }
    transition.start = on_border(line.front(), line[1], source);
    transition.end = on_border(line.back(), line[line.size() - 2], target);
    line = {line.begin() + 1, line.end() - 1};
  }
  line.erase(std::unique(line.begin(), line.end()), line.end());
  transition.bends = std::move(line);
}

void place_implied_initials(Statechart& chart) {
  constexpr double kSize = 14;
  constexpr double kGap = 22;
  for (const Statechart::Transition& transition : chart.transitions) {
    Statechart::Vertex& initial = chart.vertices[transition.source];
    if (initial.kind != VertexKind::Initial || initial.box) continue;
    if (transition.start) {
      initial.box = {transition.start->x - kSize / 2, transition.start->y - kSize / 2, kSize,
                     kSize};
      continue;
    }
    int beside = transition.target;
    while (beside != kNone && chart.vertices[beside].region != initial.region) {
      beside = parent_of(chart, beside);
    }
    if (beside == kNone || !chart.vertices[beside].box) continue;
    const Box& target = *chart.vertices[beside].box;
    const int parent = parent_of(chart, transition.source);
    const bool has_room = parent == kNone || !chart.vertices[parent].box ||
                          target.x - kGap - kSize > chart.vertices[parent].box->x;
    initial.box = has_room ? Box{target.x - kGap - kSize, target.y + kSize, kSize, kSize}
                           : Box{target.x + kSize, target.y - kGap - kSize, kSize, kSize};
  }
}

bool encloses(const Box& outer, const Box& inner) {
  constexpr double kSlack = 2;
  return outer.width * outer.height > inner.width * inner.height && inner.x + kSlack >= outer.x &&
         inner.y + kSlack >= outer.y && inner.x + inner.width <= outer.x + outer.width + kSlack &&
         inner.y + inner.height <= outer.y + outer.height + kSlack;
}

/// For each vertex, a vertex that stands for all of its region that transitions connect it with.
std::vector<int> components(const Statechart& chart) {
  std::vector<int> leader(chart.vertices.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int vertex) {
    while (leader[vertex] != vertex) vertex = leader[vertex] = leader[leader[vertex]];
    return vertex;
  };
  for (const Statechart::Transition& transition : chart.transitions) {
    std::map<int, int> around;
    for (int v = transition.source; v != kNone; v = parent_of(chart, v)) {
      around[chart.vertices[v].region] = v;
    }
    for (int v = transition.target; v != kNone; v = parent_of(chart, v)) {
      const auto sibling = around.find(chart.vertices[v].region);
      if (sibling != around.end()) leader[find(v)] = find(sibling->second);
    }
  }
  for (std::size_t i = 0; i < leader.size(); ++i) leader[i] = find(static_cast<int>(i));
  return leader;
}

/// `Outer.Inner` cannot tell apart states of one name in one state. All of them are numbered, so
/// that the bare name never means just the first.
void number_namesakes(Machine& machine) {
  Statechart& chart = machine.chart;
  std::map<std::pair<int, std::string>, std::vector<Statechart::Vertex*>> namesakes;
  for (Statechart::Vertex& vertex : chart.vertices) {
    const bool is_state = vertex.kind == VertexKind::State || vertex.kind == VertexKind::Final;
    if (!is_state || vertex.name.empty() || chart.kind != Statechart::Kind::State) continue;
    namesakes[{chart.regions[vertex.region].owner, vertex.name}].push_back(&vertex);
  }
  for (const auto& [key, states] : namesakes) {
    for (std::size_t i = 0; states.size() > 1 && i < states.size(); ++i) {
      states[i]->name = fmt::format("{} ({})", key.second, i + 1);
    }
  }
}

}  // namespace

std::optional<Box> box_of(const std::vector<double>& numbers) {
  if (numbers.size() < 4) return std::nullopt;
  if (std::ranges::any_of(numbers, [](double n) { return !(std::abs(n) <= kFarthest); })) {
    return std::nullopt;
  }
  return Box{numbers[0], numbers[1], std::max(numbers[2], 0.0), std::max(numbers[3], 0.0)};
}

std::vector<Point> points_of(const std::vector<double>& numbers) {
  std::vector<Point> points;
  for (std::size_t i = 0; i + 1 < numbers.size(); i += 2) {
    if (!(std::abs(numbers[i]) <= kFarthest && std::abs(numbers[i + 1]) <= kFarthest)) return {};
    points.push_back({numbers[i], numbers[i + 1]});
  }
  return points;
}

const Drawing* best_drawing(const Machine& machine, const std::vector<Drawing>& drawings) {
  const Drawing* best = nullptr;
  std::ptrdiff_t most = 0;
  for (const Drawing& drawing : drawings) {
    const std::ptrdiff_t shown =
        drawing.size() < machine.vertex_ids.size()
            ? std::ranges::count_if(drawing,
                                    [&](auto& f) { return machine.find(f.first) != kNone; })
            : std::ranges::count_if(machine.vertex_ids,
                                    [&](auto& id) { return drawing.contains(id); });
    if (shown > most) best = &drawing;
    most = std::max(most, shown);
  }
  return best;
}

void apply_drawing(Machine& machine, const Drawing& drawing) {
  Statechart& chart = machine.chart;
  const auto place = [&](auto& parts, const std::vector<std::string>& ids) {
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (const auto found = drawing.find(ids[i]); found != drawing.end()) {
        parts[i].box = found->second.box;
      }
    }
  };
  place(chart.vertices, machine.vertex_ids);
  place(chart.lanes, machine.lane_ids);
  place(chart.comments, machine.comment_ids);
  for (std::size_t i = 0; i < machine.transition_ids.size(); ++i) {
    const auto found = drawing.find(machine.transition_ids[i]);
    if (found != drawing.end()) route(chart.transitions[i], found->second, chart);
  }
  place_implied_initials(chart);
}

void nest_by_drawing(Machine& machine, const std::map<int, int>& regions) {
  Statechart& chart = machine.chart;
  constexpr std::size_t kMostCompared = 5000;
  const int count =
      chart.vertices.size() <= kMostCompared ? static_cast<int>(chart.vertices.size()) : 0;
  const auto area = [&](int v) {
    return chart.vertices[v].box->width * chart.vertices[v].box->height;
  };
  std::map<int, int> containers;
  for (int inner = 0; inner < count; ++inner) {
    for (int outer = 0; outer < count && chart.vertices[inner].box; ++outer) {
      const Statechart::Vertex& state = chart.vertices[outer];
      if (state.kind != VertexKind::State || state.region != chart.vertices[inner].region ||
          !state.box || !encloses(*state.box, *chart.vertices[inner].box)) {
        continue;
      }
      int& smallest = containers.emplace(inner, outer).first->second;
      if (area(outer) < area(smallest)) smallest = outer;
    }
  }
  for (const auto& [inner, outer] : containers) {
    chart.vertices[inner].region = machine.first_region(outer);
    warn(machine.warnings, chart.vertices[outer].origin.where,
         fmt::format("what is drawn inside `{}` is taken to be part of it",
                     chart.vertices[outer].name));
  }
  for (const auto& [inner, outer] : containers) {
    if (is_inside(chart, inner, kNone)) continue;
    throw ModelError(chart.vertices[inner].origin.where,
                     fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
  }
  // Unconnected parts fill a state's empty regions, if there are as many of each.
  const std::vector<int> leader = components(chart);
  std::map<int, std::set<int>> parts;
  for (const auto& [inner, outer] : containers) parts[outer].insert(leader[inner]);
  for (const auto& [inner, outer] : containers) {
    const auto empty = regions.find(outer);
    if (empty == regions.end() || std::ssize(parts[outer]) != empty->second) continue;
    if (leader[inner] == *parts[outer].begin()) continue;
    chart.vertices[inner].region = machine.region_of(outer, std::to_string(leader[inner]));
  }
}

void tidy_regions(Machine& machine) {
  Statechart& chart = machine.chart;
  const std::vector<int> leader = components(chart);
  std::set<int> left;
  for (const Statechart::Transition& transition : chart.transitions) left.insert(transition.source);
  std::map<int, int> first_part;  // By region.
  std::map<int, int> moved;       // By leader.
  for (std::size_t i = 0; i < chart.vertices.size() && chart.kind == Statechart::Kind::State; ++i) {
    const Statechart::Vertex& vertex = chart.vertices[i];
    if (vertex.kind != VertexKind::Initial) continue;
    if (!left.contains(static_cast<int>(i)) ||
        first_part.emplace(vertex.region, leader[i]).first->second == leader[i]) {
      continue;
    }
    moved[leader[i]] =
        machine.region_of(chart.regions[vertex.region].owner, std::to_string(leader[i]));
    warn(machine.warnings, vertex.origin.where,
         "unconnected parts with an initial state each are taken as concurrent regions");
  }
  std::vector<int> renumbered(chart.regions.size(), kNone);
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) {
    if (moved.contains(leader[i])) chart.vertices[i].region = moved[leader[i]];
    renumbered[chart.vertices[i].region] = 0;
  }
  std::vector<Statechart::Region> kept;
  for (std::size_t r = 0; r < renumbered.size(); ++r) {
    if (renumbered[r] == kNone) continue;
    renumbered[r] = static_cast<int>(kept.size());
    kept.push_back(chart.regions[r]);
  }
  chart.regions = std::move(kept);
  for (Statechart::Vertex& vertex : chart.vertices) vertex.region = renumbered[vertex.region];
  number_namesakes(machine);
}

}  // namespace sojourn::uml
