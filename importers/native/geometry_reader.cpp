#include "importers/native/geometry_reader.h"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "solver/expression/fault_list.h"

namespace sojourn::native {
namespace {

/// The `[2]` that tells apart the namesakes of an unfinished net, counted from 0.
std::size_t read_namesake(PartReader& in) {
  constexpr double kLargest = 1e9;
  if (!in.lexer().accept("[")) return 0;
  const double count = in.lexer().peek().number;
  if (count < 1 || count > kLargest || count != std::floor(count)) {
    in.lexer().fail_expecting("a count from 1");
  }
  in.number();
  in.lexer().expect("]");
  return static_cast<std::size_t>(count) - 1;
}

void warn(Document& document, const Origin& origin, std::string message) {
  if (document.warnings.size() >= FaultList::kMostFaults) return;
  document.warnings.push_back({origin.where, std::move(message), Severity::Warning});
}

}  // namespace

void GeometryReader::read_position(PartReader& in) {
  Position position;
  position.origin = in.origin();
  position.namesake = in.part([&] {
    position.node = in.name("the name of a place or transition");
    return read_namesake(in);
  });
  Placement& placement = position.placement;
  placement.centre = in.part([&] { return in.point(); });
  const std::size_t first = in.expect_clauses(2);
  while (in.clause("ROTATE", first, [&] { placement.rotation = in.number(); }) ||
         in.clause("LABEL", first + 1, [&] { placement.label = in.point(); })) {
  }
  in.finish({"ROTATE", "LABEL"});
  positions_.push_back(std::move(position));
}

void GeometryReader::read_bends(PartReader& in) {
  Bends bends;
  bends.arc.origin = in.origin();
  bends.namesake = in.part([&] {
    bends.arc.from = in.name("the name of a place or transition");
    bends.arc.inhibitor = in.arrow();
    bends.arc.to = in.name("the name of a place or transition");
    return read_namesake(in);
  });
  bends.arc.bends = in.part([&] {
    std::vector<Point> points{in.point()};
    while (in.lexer().peek().is("(")) points.push_back(in.point());
    return points;
  });
  in.finish();
  bends_.push_back(std::move(bends));
}

void GeometryReader::apply(Document& document) const {
  apply_positions(document);
  apply_bends(document);
}

void GeometryReader::apply_positions(Document& document) const {
  std::vector<std::optional<Placement>*> placements;
  std::map<std::string_view, std::vector<std::size_t>> by_name;
  const auto index = [&](auto& nodes) {
    for (auto& node : nodes) {
      by_name[node.name].push_back(placements.size());
      placements.push_back(&node.placement);
    }
  };
  index(document.model.places);
  index(document.model.events);
  document.position_statements.assign(placements.size(), -1);
  for (const Position& position : positions_) {
    const std::vector<std::size_t>& namesakes = by_name[position.node];
    if (position.namesake >= namesakes.size()) {
      warn(document, position.origin,
           fmt::format("there is no place or transition `{}`; its position is ignored",
                       position.node));
      continue;
    }
    const std::size_t node = namesakes[position.namesake];
    if (placements[node]->has_value()) {
      warn(document, position.origin,
           fmt::format("`{}` has two positions; this one is used", position.node));
    }
    *placements[node] = position.placement;
    document.position_statements[node] = position.origin.statement;
  }
}

void GeometryReader::apply_bends(Document& document) const {
  std::vector<Arc>& arcs = document.model.arcs;
  document.bend_statements.assign(arcs.size(), -1);
  if (bends_.empty()) return;
  using Ends = std::tuple<std::string_view, std::string_view, bool>;
  std::map<Ends, std::vector<std::size_t>> by_ends;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    by_ends[{arcs[i].from, arcs[i].to, arcs[i].inhibitor}].push_back(i);
  }
  for (const auto& [bent, namesake] : bends_) {
    const std::vector<std::size_t>& namesakes = by_ends[{bent.from, bent.to, bent.inhibitor}];
    if (namesake >= namesakes.size()) {
      warn(document, bent.origin,
           fmt::format("there is no arc from `{}` to `{}`; its bends are ignored", bent.from,
                       bent.to));
      continue;
    }
    arcs[namesakes[namesake]].bends = bent.bends;
    document.bend_statements[namesakes[namesake]] = bent.origin.statement;
  }
}

}  // namespace sojourn::native
