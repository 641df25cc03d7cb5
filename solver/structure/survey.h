#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/structure/behaviour.h"
#include "solver/structure/invariants.h"

namespace sojourn {

/// What is known of the most tokens that a place can hold.
struct Bound {
  std::optional<std::int64_t> reached;  ///< In some marking that was seen.
  std::optional<std::int64_t> limit;    ///< Never exceeded, by an invariant or a whole search.
};

/// All that is known of a net without its timing.
struct Survey {
  Invariants invariants;
  Behaviour behaviour;
  /// A fault in some marking. It ended the search, of which nothing is kept.
  std::optional<Diagnostic> fault;

  [[nodiscard]] Bound bound(std::size_t place) const;
};

struct SurveyLimits {
  std::size_t states = 0;
  double seconds = 0;  ///< For the invariants, and again for the search.
};

/// Gives what it finds within the limits. Throws only Cancelled, and UsageError for a start.
Survey survey_net(const System& net, const SurveyLimits& limits,
                  const std::vector<Start>& starts = {}, const Control& control = {});
/// The same from the net's whole graph; see behaviour_of(). `seconds` are for the invariants.
Survey survey_graph(const System& net, const TangibleGraph& graph, double seconds,
                    const std::vector<Start>& starts = {}, const Control& control = {});

/// Such as "10", "3 to 10" or "at least 3".
std::string describe(const Bound& bound);
/// Such as "Start, 3 x Arrive, Fail". A long one loses its middle.
std::string describe(const Path& path, const System& system);

}  // namespace sojourn
