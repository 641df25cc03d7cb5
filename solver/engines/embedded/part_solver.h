#pragma once

#include <optional>
#include <vector>

#include "solver/engines/embedded/embedded_chain.h"
#include "solver/numerics/gmres.h"
#include "solver/numerics/multilevel.h"

namespace sojourn {

/// Iterates towards x = xP on one closed class of an embedded chain; or on its transient points,
/// starting again whenever they are left.
///
/// GMRES alone would need steps in proportion to the length of a queue. The preconditioner is the
/// chain of the sketch, in which each deterministic event is exponential, at the rate that
/// it shows under the current x. That chain has the model's slow and stiff modes, and is sparse.
class PartSolver {
 public:
  PartSolver(EmbeddedChain& chain, const Task& task, std::uint32_t part, Lessons& lessons);

  /// Cuts the residual by about the given factor.
  void improve(double reduction);

  /// The correction that the residual, plus noise as large as its rounding errors, would cause:
  /// an estimate of the error of x. Nothing if the iteration cannot find it.
  [[nodiscard]] std::optional<Vector> probe();

  /// Over all points of the chain; 0 outside the part.
  [[nodiscard]] const Vector& x() const { return x_; }

 private:
  void step(std::span<const double> x, std::span<double> next);
  void prepare();
  [[nodiscard]] Chain coarse_chain(const SparseRows& flows,
                                   const std::vector<std::uint32_t>& number,
                                   const Vector& time) const;
  [[nodiscard]] Vector residual();
  GmresResult solve(Vector rhs, double reduction, double most_steps);

  EmbeddedChain& chain_;
  const Task& task_;
  Lessons& lessons_;
  std::vector<std::uint32_t> points_;
  Vector restart_;  ///< Empty for a closed class.
  Vector x_;
  std::vector<std::uint32_t> coarse_of_;  ///< For each point; 0, the restart, if it is not visited.
  Vector share_;  ///< How often each point is met, for each unit of time at its site.
  std::size_t coarse_size_ = 0;
  std::optional<Multilevel> coarse_;
};

}  // namespace sojourn
