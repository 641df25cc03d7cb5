#include "importers/uml/state_finder.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/wording.h"
#include "solver/expression/fault_list.h"

namespace sojourn::uml {
namespace {

constexpr std::size_t kMostNamesakes = 200;

}  // namespace

int StateFinder::region_of(int state, std::size_t index) {
  std::vector<int>& regions = regions_[state];
  while (regions.size() <= index) {
    regions.push_back(static_cast<int>(chart_.regions.size()));
    chart_.regions.push_back({state});
  }
  return regions[index];
}

std::size_t StateFinder::count_regions(int state) const {
  const auto found = regions_.find(state);
  return found == regions_.end() ? 0 : found->second.size();
}

std::vector<int> StateFinder::path_of(int region) const {
  std::vector<int> path{region};
  for (int owner = chart_.regions[region].owner; owner != kNone;
       owner = chart_.regions[path.back()].owner) {
    if (path.size() > Statechart::kMaxDepth) {
      throw ModelError(chart_.vertices[owner].origin.where,
                       fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
    }
    path.push_back(chart_.vertices[owner].region);
  }
  return path;
}

StateFinder::Relation StateFinder::relation(int state, int region) const {
  if (chart_.vertices[state].region == region) return Relation::Here;
  const std::vector<int> its = path_of(chart_.vertices[state].region);
  const std::vector<int> ours = path_of(region);
  const auto [theirs, own] = std::mismatch(its.rbegin(), its.rend(), ours.rbegin(), ours.rend());
  if (own == ours.rend()) return Relation::Below;
  const int owner = chart_.regions[*own].owner;
  if (theirs == its.rend()) return owner == state ? Relation::Owner : Relation::Above;
  return chart_.regions[*theirs].owner == owner ? Relation::Concurrent : Relation::Apart;
}

bool StateFinder::is_namesake(int state, int region, Claim claim) const {
  switch (relation(state, region)) {
    case Relation::Owner:
      return claim != Claim::None;
    case Relation::Above:
      return claim != Claim::None && claims_.at(state) == claim;
    case Relation::Concurrent:
      return true;
    case Relation::Apart:
      return (claim != Claim::None && claims_.at(state) != Claim::None) ||
             reusing_.contains({region, chart_.vertices[state].region});
    case Relation::Here:
    case Relation::Below:
      break;
  }
  return false;
}

void StateFinder::open(int region, const Claims& claims) {
  for (const auto& [name, claim] : claims) {
    for (const int state : by_name_[name]) {
      if (is_namesake(state, region, claim))
        reusing_.emplace(region, chart_.vertices[state].region);
    }
  }
}

void StateFinder::warn(const Mention& mention, std::string message) {
  if (warnings_.size() >= FaultList::kMostFaults) return;
  warnings_.push_back({mention.where, std::move(message), Severity::Warning});
}

int StateFinder::create(const Mention& mention, int region, Claim claim) {
  std::vector<int>& namesakes = by_name_[mention.name];
  if (namesakes.size() == kMostNamesakes) {
    throw ModelError(mention.where, fmt::format("more than {} states are called `{}`",
                                                kMostNamesakes, mention.name));
  }
  static_cast<void>(path_of(region));  // Refuses a region that lies too deep.
  const int state = static_cast<int>(chart_.vertices.size());
  Statechart::Vertex& vertex = chart_.vertices.emplace_back();
  vertex.name = mention.name;
  vertex.region = region;
  vertex.origin.where = mention.where;
  namesakes.push_back(state);
  claims_[state] = claim;
  return state;
}

int StateFinder::find_plain(const Mention& mention, int region, Claim claim) {
  const std::vector<int>& known = by_name_[mention.name];
  std::vector<int> nearest;
  Relation best = Relation::Apart;
  for (const int state : known) {
    if (is_namesake(state, region, claim)) continue;
    const Relation found = relation(state, region);
    if (found < best) nearest.clear();
    best = std::min(best, found);
    if (found == best) nearest.push_back(state);
  }
  if (nearest.size() > 1) {
    throw ModelError(mention.where, fmt::format("several states are called `{0}`; say which, as in "
                                                "`Outer.{0}`",
                                                mention.name));
  }
  if (nearest.empty()) {
    if (!known.empty()) {
      warn(
          mention,
          fmt::format("`{}` is taken as a state of this region, apart from its namesake on line {}",
                      mention.name, chart_.vertices[known.front()].origin.where.line));
    }
    return create(mention, region, claim);
  }
  const int state = nearest.front();
  const bool moves_out =
      best == Relation::Below && claim == Claim::Declared && claims_.at(state) == Claim::None;
  if (moves_out) {
    warn(mention, fmt::format("`{}` is taken to lie where it is declared, not inside the state "
                              "that first mentions it on line {}",
                              mention.name, chart_.vertices[state].origin.where.line));
  }
  if (moves_out || (claim != Claim::None && best != Relation::Below)) {
    chart_.vertices[state].region = region;
    claims_[state] = claim;
  }
  return state;
}

int StateFinder::find_child(int parent, const Mention& mention) {
  std::vector<int> children;
  for (const int state : by_name_[mention.name]) {
    if (chart_.regions[chart_.vertices[state].region].owner == parent) children.push_back(state);
  }
  if (children.size() > 1) {
    throw ModelError(mention.where, fmt::format("`{}` has several states called `{}`; rename one",
                                                chart_.vertices[parent].name, mention.name));
  }
  return children.empty() ? create(mention, region_of(parent, 0), Claim::Declared) : children[0];
}

int StateFinder::find(const Mention& mention, int region, Claim claim) {
  const std::string& name = mention.name;
  // A quoted name may be a sentence with a full stop in it.
  const bool is_path = name.find('.') != std::string::npos && name.find(' ') == std::string::npos &&
                       !name.starts_with('.') && !name.ends_with('.');
  if (!is_path) return find_plain(mention, region, claim);
  int state = kNone;
  for (std::size_t begin = 0; begin < name.size();) {
    const std::size_t end = std::min(name.find('.', begin), name.size());
    const Mention step{mention.kind, name.substr(begin, end - begin), mention.where};
    state = state == kNone ? find_plain(step, region, Claim::None) : find_child(state, step);
    begin = end + 1;
  }
  return state;
}

}  // namespace sojourn::uml
