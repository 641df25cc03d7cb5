#include "solver/engines/gssmc/collocation.h"

#include "solver/engines/embedded/steady.h"
#include "solver/engines/gssmc/ages.h"
#include "solver/engines/gssmc/collocation_chain.h"

namespace sojourn {

Findings collocation_steady(const ClockPairs& pairs, const Task& task) {
  constexpr double kExpectedAdvances = 100;
  constexpr double kBytesPerPoint = 600;
  Task inner = task;
  inner.excess = [&](const Evidence& evidence) { return 4 * task.excess(evidence); };
  Lessons lessons;
  const std::size_t nodes = pairs.classes[1].nodes.size() + pairs.classes[2].nodes.size();
  return refine_ages(
      task,
      {pairs.fastest_rate() * pairs.delay,
       [&](std::size_t ages) { return kExpectedAdvances * CollocationChain::seconds(pairs, ages); },
       [&](std::size_t ages) { return kBytesPerPoint * static_cast<double>(ages * nodes); },
       [&](std::size_t ages) {
         CollocationChain chain(pairs, ages, task);
         return embedded_steady(chain, inner, lessons);
       }});
}

}  // namespace sojourn
