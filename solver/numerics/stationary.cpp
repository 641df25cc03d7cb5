#include "solver/numerics/stationary.h"

#include <algorithm>

#include "solver/numerics/aggregation/aggregation.h"
#include "solver/numerics/elimination.h"
#include "solver/numerics/gmres_refinement.h"
#include "solver/statespace/memory.h"

namespace sojourn {

struct Stationary::Iteration {
  Iteration(Inflows inflows, std::span<const double> start, const Control& control)
      : aggregation(std::move(inflows), start, control) {}

  Aggregation aggregation;
  bool has_abyss = false;
  std::optional<Chain> chain;  ///< Once Aggregation has stalled.
  std::optional<GmresRefinement> refinement;
  bool has_stalled = false;
};

double default_direct_budget(std::size_t arcs) {
  return std::max(1e8, 200.0 * static_cast<double>(arcs));
}

Stationary::Stationary(Chain chain, double direct_budget, const Control& control)
    : control_(&control) {
  if (eliminate(chain, chain.size() == 1 ? 1 : direct_budget)) return;
  Inflows inflows = Inflows::of(std::exchange(chain, {}), control);
  iteration_ = std::make_unique<Iteration>(std::move(inflows), Vector(), control);
}

Stationary::Stationary(Inflows chain, std::span<const double> start, const Control& control)
    : control_(&control),
      iteration_(std::make_unique<Iteration>(std::move(chain), start, control)) {}

Stationary::Stationary(Stationary&& other) noexcept = default;
Stationary& Stationary::operator=(Stationary&& other) noexcept = default;
Stationary::~Stationary() = default;

std::span<const double> Stationary::distribution() const {
  if (!iteration_) return exact_;
  const std::optional<GmresRefinement>& refinement = iteration_->refinement;
  return refinement ? std::span(refinement->distribution())
                    : iteration_->aggregation.distribution();
}

std::string Stationary::method() const {
  if (!iteration_) return kElimination;
  if (iteration_->refinement) return "GMRES with multilevel aggregation";
  return iteration_->aggregation.has_cycled()
             ? "multilevel aggregation, accelerated"
             : "Gauss-Seidel, accelerated, with a multilevel check";
}

bool Stationary::eliminate(const Chain& chain, double budget) {
  const std::optional<EliminationPlan> plan = plan_elimination(chain.rates, budget, *control_);
  if (!plan) return false;
  exact_ = stationary_by_elimination(chain, *plan, *control_);
  iteration_.reset();
  return true;
}

std::optional<double> Stationary::improve() {
  if (!iteration_ || iteration_->has_stalled) return std::nullopt;
  Iteration& iteration = *iteration_;
  if (!iteration.has_abyss) {
    const std::optional<double> gain =
        iteration.refinement ? iteration.refinement->improve() : iteration.aggregation.improve();
    if (gain) return gain;
  }
  if (fall_back()) return 0;
  iteration.has_stalled = true;
  return std::nullopt;
}

bool Stationary::fall_back() {
  constexpr double kSecondBudget = 5e9;
  constexpr double kLastBudget = 2e11;
  constexpr double kBytesPerArc = 56;
  constexpr double kBytesPerState = 200;
  Iteration& iteration = *iteration_;
  if (iteration.chain) return eliminate(*iteration.chain, kLastBudget);
  const Inflows& inflows = iteration.aggregation.chain();
  if (!fits_in_memory(kBytesPerArc * static_cast<double>(inflows.arcs()) +
                      kBytesPerState * static_cast<double>(inflows.size())))
    return false;
  const Chain& chain = iteration.chain.emplace(inflows.chain());
  // No iteration in doubles can weigh the two sides of an abyss.
  if (iteration.has_abyss || iteration.aggregation.has_abyss())
    return eliminate(chain, kLastBudget);
  if (!eliminate(chain, kSecondBudget)) iteration.refinement.emplace(chain, *control_);
  return true;
}

std::optional<double> Stationary::audit() {
  if (!iteration_ || iteration_->refinement) return std::nullopt;
  if (const std::optional<double> gain = iteration_->aggregation.audit()) return gain;
  iteration_->has_abyss = iteration_->aggregation.has_abyss();
  return iteration_->has_abyss ? std::optional(0.0) : std::nullopt;
}

}  // namespace sojourn
