#include "solver/engines/numerical.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/numerics/lanes.h"

namespace sojourn {
namespace {

/// Turns a method's evidence into estimates, adding the terms that it does not compute.
class Judge {
 public:
  explicit Judge(const Problem& problem)
      : problem_(problem),
        tolerance_(problem.options.tolerance.value_or(SolveOptions::kNumericalTolerance)) {}

  void find_passage_times(const SteadyMethod& method, const Deadline& deadline,
                          std::string& shortfall) {
    // Tighter than the tolerance, which leaves room for a measure that combines it with others.
    constexpr double kShare = 0.1;
    const std::vector<Term>& terms = problem_.measures.terms();
    for (std::size_t term = 0; term < terms.size(); ++term) {
      if (terms[term].kind != Term::Kind::Passage) continue;
      const TangibleGraph& graph = problem_.graph();
      const PassageTime& time = passages_[term] = mean_passage_time(
          graph, evaluate_in_states(graph, problem_.system, terms[term], problem_.control), method,
          kShare * tolerance_, deadline, problem_.control);
      if (!time.shortfall.empty()) shortfall = time.shortfall;
    }
  }

  [[nodiscard]] std::vector<Estimate> estimates(Evidence evidence) const {
    const Measures& measures = problem_.measures;
    for (std::size_t term = 0; term < measures.terms().size(); ++term) {
      const Term::Kind kind = measures.terms()[term].kind;
      const bool is_undefined = kind == Term::Kind::Accumulated && problem_.times.empty();
      if (!is_undefined && kind != Term::Kind::Passage) continue;
      evidence.value[term] = is_undefined ? NAN : passages_.at(term).value;
      evidence.bound[term] = is_undefined ? 0 : passages_.at(term).error;
      for (TermValues& deviation : evidence.deviations) deviation[term] = 0;
    }
    std::vector<Estimate> row;
    for (std::size_t measure = 0; measure < measures.size(); ++measure) {
      row.push_back(
          estimate_measure(measures, measure, evidence, tolerance_, problem_.options.floor));
    }
    return row;
  }

  [[nodiscard]] std::vector<Estimate> state_probabilities(const Evidence& evidence) const {
    std::vector<Estimate> row;
    for (std::size_t term = problem_.measures.terms().size(); term < evidence.value.size();
         ++term) {
      row.push_back(Estimate::judge(static_cast<double>(evidence.value[term]),
                                    static_cast<double>(evidence.error(term)), tolerance_,
                                    problem_.options.floor));
    }
    return row;
  }

  [[nodiscard]] double excess(const Evidence& evidence) const {
    const std::vector<Estimate> row = estimates(evidence);
    double worst = 0;
    for (const Estimate& state : state_probabilities(evidence))
      worst = std::max(worst, state.error / tolerance_);
    for (std::size_t measure = 0; measure < row.size(); ++measure) {
      const Estimate& estimate = row[measure];
      if (!estimate.has_value() || estimate.error == 0 || is_passage_only(measure)) continue;
      const double size = std::abs(estimate.value);
      const double floor = problem_.options.floor;
      const double ratio = estimate.error / std::max(tolerance_ * size, size < floor ? floor : 0);
      worst = std::isnan(ratio) ? INFINITY : std::max(worst, ratio);
    }
    return worst;
  }

  [[nodiscard]] bool needs_distribution() const {
    return problem_.options.keep_states || passages_.empty() ||
           passages_.size() < problem_.measures.terms().size();
  }

 private:
  [[nodiscard]] bool is_passage_only(std::size_t measure) const {
    return std::ranges::all_of(problem_.measures.terms_of(measure),
                               [&](std::size_t term) { return passages_.contains(term); });
  }

  const Problem& problem_;
  double tolerance_;
  std::map<std::size_t, PassageTime> passages_;
};

}  // namespace

Solution solve_numerically(const Problem& problem, const NumericalMethods& methods) {
  const TangibleGraph& graph = problem.graph();
  const ThreadLimit limit(problem.options.threads);
  const Rewards rewards(graph, problem.system, problem.measures, problem.options.keep_states,
                        problem.control);
  const Deadline deadline(problem.options.time_limit);
  const FlushDenormals flush;
  Solution solution;
  Judge judge(problem);
  judge.find_passage_times(methods.steady, deadline, solution.shortfall);

  const Task task{graph, rewards, [&](const Evidence& evidence) { return judge.excess(evidence); },
                  deadline, problem.control};
  Findings findings;
  if (!judge.needs_distribution()) {
    findings.evidence.assign(std::max<std::size_t>(problem.times.size(), 1),
                             Evidence(rewards.size()));
    findings.method = "renewal at the condition";
  } else {
    findings =
        problem.times.empty() ? methods.steady(task) : methods.transient(task, problem.times);
  }
  solution.method = findings.method;
  if (!findings.shortfall.empty()) solution.shortfall = findings.shortfall;
  for (Evidence& evidence : findings.evidence) {
    solution.state_probabilities.push_back(judge.state_probabilities(evidence));
    solution.estimates.push_back(judge.estimates(std::move(evidence)));
  }
  return solution;
}

}  // namespace sojourn
