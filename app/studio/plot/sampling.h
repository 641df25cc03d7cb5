#pragma once

#include <functional>
#include <optional>

#include "app/studio/plot/curve.h"

namespace sojourn {

/// What a plot varies.
struct Abscissa {
  std::optional<std::string> parameter;  ///< None for time.
  std::vector<double> values;
};

using SampleSink = std::function<void(const Sample&, const Analysis&)>;

/// Solves at every value and hands over each sample, with the analysis that it came from, as it
/// is finished. All times share one solution. Throws what sweep() and analyse() throw, but for
/// NotConverged.
void take_samples(const Model& model, Request request, const Abscissa& abscissa,
                  const SampleSink& sink, const Control& control);

}  // namespace sojourn
