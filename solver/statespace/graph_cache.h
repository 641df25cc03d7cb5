#pragma once

#include <memory>
#include <vector>

#include "solver/statespace/explorer.h"

namespace sojourn {

class OtherSolutions;

/// Keeps the last graph, so that a change of rates or fixed delays alone needs no new exploration.
/// It serves one thread at a time.
class GraphCache {
 public:
  /// What explore() would give. A reused graph shares its `states` with the one before.
  std::shared_ptr<const TangibleGraph> graph(const System& system, const ExploreOptions& options,
                                             const Control& control);

  /// What WITH has read lately, which the next point of a study is likely to read again.
  std::shared_ptr<OtherSolutions> other_solutions;

 private:
  /// All that a graph depends on, but its rates and fixed delays.
  struct Shape {
    Model model;
    Settings parameters;
    std::string variant;
    std::vector<Program> varying_delays;
    ExploreOptions options;
    bool operator==(const Shape&) const = default;
  };

  Shape shape_;
  std::shared_ptr<TangibleGraph> graph_;
};

}  // namespace sojourn
