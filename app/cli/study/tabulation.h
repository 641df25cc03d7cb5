#pragma once

#include "app/cli/study/question.h"
#include "app/cli/study/ranks.h"

namespace sojourn::cli {

ExitStatus run_solve(Call& call);

/// For any question but a search.
SignedPlan plan_for(const Call& call, const Question& question, const Control& control);
/// Solves the question's points, with the ranks' help, and prints and writes what is asked.
ExitStatus run_points(Call& call, const StudyFlags& flags, const Question& question, Ranks& ranks);

}  // namespace sojourn::cli
