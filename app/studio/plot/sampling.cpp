#include "app/studio/plot/sampling.h"

#include "app/studio/results/attempt.h"
#include "solver/study/sweep.h"

namespace sojourn {

void take_samples(const Model& model, Request request, const Abscissa& abscissa,
                  const SampleSink& sink, const Control& control) {
  if (!abscissa.parameter) {
    request.times = abscissa.values;
    const Attempt attempt = attempt_analysis(model, request, control);
    for (const Result& result : attempt.analysis.results) {
      sink({result.time.value_or(0), result.measures, attempt.shortfall}, attempt.analysis);
    }
    return;
  }

  std::erase_if(request.set, [&](const Setting& set) { return set.name == abscissa.parameter; });
  const auto on_point = [&](const SweepPoint& point) {
    Sample sample{point.set.back().value, {}, point.failure};
    if (!point.analysis.results.empty()) sample.measures = point.analysis.results.front().measures;
    sink(sample, point.analysis);
  };
  sweep(model, request, {{*abscissa.parameter, abscissa.values}}, on_point, control);
}

}  // namespace sojourn
