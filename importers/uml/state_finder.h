#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "importers/uml/outline.h"

namespace sojourn::uml {

/// How firmly a region's text says that a state is its own.
enum class Claim : std::uint8_t { None, Declared, Initial };
using Claims = std::map<std::string, Claim>;

/// Decides which state a name means in a diagram written as text, and creates it if none does.
///
/// A name is one state throughout, and lives where it is first mentioned, unless a region claims
/// it. Two states share a name only where one state would make no sense: if two regions claim it,
/// or if it occurs in concurrent regions. That is always said in a warning.
class StateFinder {
 public:
  StateFinder(Statechart& chart, std::vector<Diagnostic>& warnings)
      : chart_(chart), warnings_(warnings) {}

  /// Call it where the text of a region starts.
  void open(int region, const Claims& claims);
  /// The state that the name means in the region; it may be `Outer.Inner`. Throws ModelError.
  int find(const Mention& mention, int region, Claim claim);
  /// The state's region of that index, made if need be; `state` is kNone for the top level.
  int region_of(int state, std::size_t index);
  [[nodiscard]] std::size_t count_regions(int state) const;

 private:
  enum class Relation : std::uint8_t { Here, Below, Owner, Above, Concurrent, Apart };

  /// The region and those around it, from the inside out.
  [[nodiscard]] std::vector<int> path_of(int region) const;
  [[nodiscard]] Relation relation(int state, int region) const;
  [[nodiscard]] bool is_namesake(int state, int region, Claim claim) const;
  int find_plain(const Mention& mention, int region, Claim claim);
  int find_child(int parent, const Mention& mention);
  void warn(const Mention& mention, std::string message);
  int create(const Mention& mention, int region, Claim claim);

  Statechart& chart_;
  std::vector<Diagnostic>& warnings_;
  std::map<std::string, std::vector<int>> by_name_;
  std::map<int, Claim> claims_;
  std::map<int, std::vector<int>> regions_;
  /// Pairs of regions of which the first reuses the names of the second.
  std::set<std::pair<int, int>> reusing_;
};

}  // namespace sojourn::uml
