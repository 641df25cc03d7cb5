#pragma once

#include <cstdint>

#include "solver/model/trace.h"
#include "solver/statespace/control.h"
#include "solver/traffic/bmap.h"

namespace sojourn::traffic {

inline constexpr std::size_t kMaxGeneratedPackets = 100'000'000;

/// The same seed gives the same trace. The source is sound, and starts as its `initial` says.
Trace generate(const Source& source, std::size_t packets, std::uint64_t seed,
               const Control& control = {});

/// Independent sources that send at a constant rate while they are on. Where the on or off times
/// have a Pareto tail of shape a < 2, their sum has the Hurst parameter (3 - a) / 2.
struct OnOffSources {
  static constexpr std::size_t kMost = 100'000;

  std::size_t count = 50;
  Distribution on{Distribution::Family::Pareto, {1.4, 0.05}};
  Distribution off{Distribution::Family::Pareto, {1.4, 0.2}};
  double rate = 100;             ///< Packets in a second that a source is on.
  std::optional<double> length;  ///< Of each packet.
};

/// Each source starts at a random instant of a long run of its own. Throws UsageError if the
/// sources make no sense.
Trace generate(const OnOffSources& sources, std::size_t packets, std::uint64_t seed,
               const Control& control = {});

/// Gives the text of a trace file in pieces: a gap and, if known, a length on each line.
void spell_trace(const Trace& trace, const std::function<void(std::string_view)>& write);

}  // namespace sojourn::traffic
