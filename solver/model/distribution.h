#pragma once

#include <string>
#include <vector>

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

}  // namespace sojourn
