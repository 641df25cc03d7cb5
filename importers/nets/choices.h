#pragma once

#include <vector>

#include "solver/expression/syntax.h"

/// TimeNET has no MIN, MAX or ABS, and a choice only at the top of an expression. These lift
/// choices to there. Conditions and numbers must keep apart, as Outgoing gives them. They throw
/// ModelError if the cases grow too many.
namespace sojourn::nets {

struct Case {
  std::vector<Syntax> conditions;  ///< All of them hold; none for a case that always does.
  Syntax value;
};

/// Cases without choices in them, of which exactly one holds.
std::vector<Case> cases_of(const Syntax& number);
/// The same condition, without choices.
Syntax without_choices(const Syntax& condition);

}  // namespace sojourn::nets
