#pragma once

#include "solver/statespace/control.h"
#include "solver/traffic/sample.h"

// The E-step for a BMAP (Klemm, Lindemann and Lohmann, Modeling IP Traffic Using the Batch
// Markovian Arrival Process).
//
// The likelihood is  initial * product over the packets of exp(D0 t) Dm * 1.  The expected number
// of steps along a rate is that rate times the derivative of the log-likelihood by it, and the
// expected time in a state is the derivative by its diagonal entry. So the E-step is one gradient,
// which is found by running the computation of the likelihood backwards.
//
// With uniformization at rate q and P = I + D0 / q, a gap is q t = s h + x for a small step h:
//
//   exp(D0 t) = B^s exp(-x) (I + x P + x^2 P^2 / 2 + ...),   B = exp(h (P - I)).
//
// A few terms of the series give all digits, and B^s is the product of one tabulated matrix for
// each digit of s. A packet thus costs some dozens of products of a vector and a matrix, and the
// cost grows only with the logarithm of q t. Going backwards, each packet adds an outer product to
// the derivative by each matrix that it used; those are taken back through the tables once. Nothing
// is ever subtracted, and vectors and tables are scaled by powers of two.

namespace sojourn::traffic {

inline constexpr std::size_t kMaxStates = 32;

struct Expectation {
  double log_likelihood = 0;  ///< Minus infinity, with no derivatives, if the sample cannot occur.
  double error = 0;           ///< A bound on its rounding error.
  /// The log-likelihood's derivatives by each initial probability and by each entry of each matrix.
  Vector by_initial;
  std::vector<Vector> by_rate;
};

/// The process has at most kMaxStates states, and the sample's classes.
Expectation expect(const Bmap& bmap, const Sample& sample, const Control& control = {});

}  // namespace sojourn::traffic
