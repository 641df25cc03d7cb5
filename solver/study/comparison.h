#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/model/scope.h"
#include "solver/study/balance.h"

namespace sojourn {

/// A model's measures that use WITH. Engines never see them: they are computed from the results of
/// a model that lacks them, solved as it is asked for and with each WITH's changes.
class Comparisons {
 public:
  /// Whether some formula that a measure could reach calls WITH. It needs no compiling.
  static bool may_occur_in(const Model& model);

  /// Throws ModelError with the faults of all measures.
  explicit Comparisons(const Scope& scope);

  /// The model without them, and with a measure for each parameter or rate that they read.
  [[nodiscard]] const Model& plain_model() const { return plain_; }

  /// Solves with the balances found. The cache is null for another solution than the one asked for.
  using Solve =
      std::function<RoughAnalysis(const Model&, const Request&, const Control&, GraphCache* cache)>;

  /// All measures, in the model's order. Where a comparison magnifies errors, as a small difference
  /// does, the solutions are repeated with a tighter tolerance.
  [[nodiscard]] RoughAnalysis solve(const Request& request, const Control& control,
                                    GraphCache& cache, const Solve& solve_plain) const;

 private:
  struct Compared {
    std::size_t index = 0;  ///< Among the model's measures.
    std::string name;
    Tree tree;
  };
  class Run;

  Model plain_;
  std::size_t plain_measures_ = 0;  ///< Those that the user wrote.
  std::vector<Compared> compared_;
  std::vector<Reading> readings_;
};

}  // namespace sojourn
