#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "importers/uml/machine.h"

namespace sojourn::uml {

/// How one element is drawn, in the coordinates of the page.
struct Figure {
  std::optional<Statechart::Box> box{};
  std::vector<Point> line{};  ///< In either direction if it has its ends.
  bool has_ends = true;
  std::optional<Point> label{};
};

/// The figures of one diagram, by the id of what they show.
using Drawing = std::map<std::string, Figure, std::less<>>;

/// The first four numbers as x, y, width and height; nothing if there are fewer, or absurd ones.
std::optional<Statechart::Box> box_of(const std::vector<double>& numbers);
/// The numbers in pairs.
std::vector<Point> points_of(const std::vector<double>& numbers);

/// The drawing that shows most of the machine's vertices; null if none shows any.
const Drawing* best_drawing(const Machine& machine, const std::vector<Drawing>& drawings);

/// Gives the machine's parts their boxes and lines. An initial vertex that the file only implies is
/// put beside its target.
void apply_drawing(Machine& machine, const Drawing& drawing);

/// For tools in which a state can contain others merely by being drawn around them. `regions` is
/// how many empty regions each such state has, by vertex.
void nest_by_drawing(Machine& machine, const std::map<int, int>& regions);

/// Makes concurrent regions of unconnected parts of one region that each have an initial vertex,
/// since some tools have no other way to say so. Drops empty regions, and numbers states that have
/// the same name and parent. Call it last.
void tidy_regions(Machine& machine);

}  // namespace sojourn::uml
