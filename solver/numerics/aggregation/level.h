#pragma once

#include <memory>
#include <optional>

#include "solver/numerics/aggregation/coarsening.h"
#include "solver/numerics/aggregation/smoother.h"
#include "solver/numerics/ordering.h"

namespace sojourn {

/// An irreducible chain and, once they are needed, ever coarser chains of groups of its states.
///
/// Sweeps even out errors between states that exchange much probability, but hardly move any
/// between groups that exchange little. A cycle therefore adds up the flows between the groups,
/// improves that chain's distribution by cycles of its own, and rescales each group (Horton and
/// Leutenegger). Nothing is subtracted, so no stiffness is too much for the arithmetic.
class Level {
 public:
  Level(const Inflows& chain, const Control& control);

  void sweep(std::span<double> x, Smoother::Direction direction) { smoother_.sweep(x, direction); }
  /// Makes a positive x more nearly stationary, up to a factor.
  void cycle(std::span<double> x);
  /// The middle of a cycle, with so many cycles of the coarser chain.
  void correct(std::span<double> x, int cycles);
  /// Drops the coarser chains. The next correction groups the states anew, so many to a group.
  void regroup(std::size_t group_size);

  static constexpr std::size_t kUsualGroupSize = 8;

 private:
  void eliminate(std::span<double> x);

  const Inflows& chain_;
  const Control& control_;
  Smoother smoother_;
  std::size_t group_size_ = kUsualGroupSize;
  std::optional<Coarsening> coarsening_;
  std::unique_ptr<Level> coarser_;
  BigArray<double> factors_;
  std::optional<EliminationPlan> plan_;
};

}  // namespace sojourn
