#pragma once

#include <memory>
#include <optional>
#include <string>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

namespace sojourn {

struct Inflows;

/// The stationary distribution of an irreducible chain: at once by elimination where that is cheap,
/// else in rounds. These are Aggregation's. If it stalls, a dearer elimination is tried, then
/// GmresRefinement, then an elimination at almost any cost.
///
/// Each round has a gain, the factor by which it cut the residual; 0 if it proves nothing. Over
/// rounds whose gains multiply to kConvincingGain, nearly all of the error has gone, so what they
/// changed is a generous estimate of what is left, once audit() has no more to add.
class Stationary {
 public:
  static constexpr double kConvincingGain = 25;
  static constexpr const char* kElimination = "GTH elimination";

  /// `direct_budget` is the number of multiplications up to which elimination is the first choice.
  Stationary(Chain chain, double direct_budget, const Control& control);
  /// Begins with iteration, from a guess unless that is empty.
  Stationary(Inflows chain, std::span<const double> start, const Control& control);
  Stationary(Stationary&& other) noexcept;
  Stationary& operator=(Stationary&& other) noexcept;
  ~Stationary();

  /// Its total may be only near 1.
  [[nodiscard]] std::span<const double> distribution() const;
  /// Whether only rounding errors are left.
  [[nodiscard]] bool is_exact() const { return !iteration_; }
  [[nodiscard]] std::string method() const;

  /// Does one more round, and gives its gain; none if nothing more can be gained.
  std::optional<double> improve();
  /// Looks for errors that the rounds may be blind to. If it changes or doubts anything, it counts
  /// as a round.
  std::optional<double> audit();

 private:
  struct Iteration;

  bool eliminate(const Chain& chain, double budget);
  bool fall_back();

  const Control* control_;
  Vector exact_;
  std::unique_ptr<Iteration> iteration_;
};

/// The budget at which elimination takes about as long as iteration, or a moment.
double default_direct_budget(std::size_t arcs);

}  // namespace sojourn
