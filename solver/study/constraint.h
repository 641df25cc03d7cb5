#pragma once

#include <string>
#include <vector>

#include "solver/engines/estimate.h"
#include "solver/expression/syntax.h"

namespace sojourn {

/// `left <= right`, or the like, of two expressions that are written like measures.
struct Constraint {
  enum class Relation { AtMost, Below, Equal };
  std::string text;
  Formula left;
  Formula right;
  Relation relation = Relation::AtMost;
  bool is_turned = false;  ///< The text has the sides the other way round.
};

/// Splits a condition at each AND. Any other logic stays one constraint, which holds if it is true.
/// Throws ModelError if it compares nothing.
std::vector<Constraint> constraints_of(const Formula& condition);

enum class Verdict {
  Met,
  /// The sides are equal to the last digits that can be computed, which the relation allows.
  MetExactly,
  Undecided,  ///< The errors leave it open.
  Violated,
};

/// An equation is met within the relative tolerance.
Verdict verdict_on(const Constraint& constraint, const Estimate& left, const Estimate& right,
                   double tolerance);

/// "met", "met_exactly", "undecided" or "violated".
std::string verdict_name(Verdict verdict);

}  // namespace sojourn
