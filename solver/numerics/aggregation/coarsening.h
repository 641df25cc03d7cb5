#pragma once

#include <optional>
#include <vector>

#include "solver/numerics/aggregation/inflows.h"
#include "solver/statespace/parallel.h"

namespace sojourn {

/// Groups of a chain's states, and the chain of the flows between them.
///
/// Each state follows the one from which most flows into it. That makes trees along the strong
/// flows, which do not cross from one part of the chain to another that it seldom reaches. The
/// groups are pieces of these trees.
class Coarsening {
 public:
  /// For an irreducible chain, and positive x. A group has about `group_size` states, and two at
  /// least.
  Coarsening(const Inflows& fine, std::span<const double> x, std::size_t group_size,
             const Control& control);

  /// Its rates are the flows under the last x given to add_up(). Where x is stationary, all ones
  /// are stationary here.
  [[nodiscard]] const Inflows& coarse() const { return coarse_; }
  void add_up(std::span<const double> x);
  /// Multiplies each state by its group's factor.
  void rescale(std::span<double> x, std::span<const double> factors) const;

 private:
  void list_members(std::size_t groups);
  void find_arcs();

  const Inflows& fine_;
  const Control& control_;
  BigArray<std::uint32_t> group_;
  BigArray<std::uint32_t> first_member_;
  BigArray<StateId> members_;
  Inflows coarse_;

  /// What a thread needs, with an entry for each group; it touches only those near its own.
  struct Scratch {
    BigArray<double> inflow;
    BigArray<double> outflow;
    std::size_t begin = 0;
    std::size_t end = 0;
  };
  std::optional<Slices> runs_;
  std::vector<Scratch> scratch_;
};

}  // namespace sojourn
