#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "solver/model/trace.h"
#include "solver/statespace/control.h"
#include "solver/traffic/bmap.h"

// What describes a trace. Data is counted in bytes, or in packets if their lengths are unknown.
//
// A standard error comes from the spread of the same statistic over eight consecutive parts of the
// trace. It is too small where the traffic is correlated over longer than a part.

namespace sojourn::traffic {

/// A statistic with its standard error. Either is NaN where the trace is too short for it.
struct Measured {
  double value = NAN;
  double error = NAN;
};

struct Course {
  Vector x;
  std::vector<Measured> y;
};

/// The data rate, averaged over consecutive windows of one length.
struct RateAtScale {
  double window = 0;
  Measured mean;
  Measured deviation;
  Measured skewness;
  Measured kurtosis;  ///< 3 for a normal distribution.
  Course path;        ///< The first windows.
};

struct Statistics {
  std::size_t packets = 0;
  double duration = 0;
  Measured packet_rate;
  Measured data_rate;
  Measured mean_gap;
  Measured scv;
  Measured correlation;  ///< Of neighbouring gaps.
  Measured mean_length;
  Measured hurst_by_range;
  Measured hurst_by_variance;
  std::vector<RateAtScale> scales;

  Course lengths;          ///< P(length <= x); empty without lengths.
  Course tail;             ///< P(gap > x).
  Course autocorrelation;  ///< Of the gaps, by lag.
  Course idi;              ///< Variance of x gaps' sum, over x times the squared mean gap.
  Course idc;              ///< Variance over mean of the packets in x seconds.
  /// Variance over mean of the busy ones among infinitely many exponential servers of mean x.
  Course peakedness;
  Course rescaled_range;  ///< R/S of the data in x seconds.
  Course variance_time;   ///< Variance of the data rate over x seconds, over its squared mean.
};

/// With no windows given, up to four powers of ten from the mean gap up. Time passes in the trace.
Statistics describe(const Trace& trace, const Vector& windows = {}, const Control& control = {});

/// The backlog that arriving packets find at a server with a constant rate and no limit.
struct Backlog {
  double service_rate = 0;
  double load = 0;
  Measured mean;  ///< In bytes; or in packets, the one in service counting as whole.
  Measured mean_wait;
  double largest = 0;
  Course tail;  ///< P(backlog > x).
};

/// Throws UsageError unless the rate is positive.
Backlog feed_server(const Trace& trace, double service_rate, const Control& control = {});

/// Bytes or packets in a second.
double data_rate_of(const Trace& trace);

/// Effective bandwidths for buffers from 4 to 65536 mean packets.
Course bandwidth_by_buffer(const Bmap& bmap, double overflow, const Control& control = {});

/// The source with lengths if and only if the trace has them; the mean stands for those it lacks.
Source in_units_of(Source source, const Trace& trace);

/// As many packets of the source as the trace has.
Trace counterpart(const Source& source, const Trace& trace, std::uint64_t seed,
                  const Control& control = {});

/// The value with the digits that its error leaves, such as "3.06 ± 0.21"; "n/a" for none.
std::string spell_measured(const Measured& figure);

}  // namespace sojourn::traffic
