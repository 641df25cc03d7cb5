#pragma once

#include <string>
#include <vector>

#include "solver/model/scope.h"

namespace sojourn {

/// The distribution of a GEN event's delay.
struct Distribution {
  enum class Family {
    Uniform,         ///< a, b
    Erlang,          ///< k, rate
    Weibull,         ///< shape, scale
    Pareto,          ///< shape, minimum
    Lognormal,       ///< mu, sigma
    Hyperexp,        ///< probability, rate, and so on for each branch
    HyperErlang,     ///< probability, k, rate, and so on for each branch
    ErlangHyperexp,  ///< k, rate, then as Hyperexp: the sum of the two delays
    Gamma,           ///< shape, rate
    Normal,          ///< mean, deviation; drawn again until it is positive
    Triangular,      ///< a, mode, b
    Discrete,        ///< probability, delay, and so on for each value
    Expolynomial,    ///< c, k, rate, from, to, and so on for each term: see expolynomial.h
  };
  Family family = Family::Uniform;
  std::vector<double> parameters;

  /// What is wrong with the parameters, or "" if they are sound.
  [[nodiscard]] std::string fault() const;
};

/// A distribution whose parameters may depend on the state.
class DistributionProgram {
 public:
  /// Throws ModelError unless the formula names a family and has its number of parameters.
  DistributionProgram(const Formula& formula, const Scope& scope);

  [[nodiscard]] bool is_constant() const;
  Distribution operator()(StateView state) const;

 private:
  Distribution::Family family_ = Distribution::Family::Uniform;
  std::vector<Program> parameters_;
};

}  // namespace sojourn
