#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/model/distribution.h"

namespace sojourn::traffic {

using Vector = std::vector<double>;

/// A batch Markovian arrival process. d[0] has the rates of the steps without an arrival, and d[m]
/// those of the steps that bring a packet of size sizes[m - 1]; their sum is a generator.
struct Bmap {
  Vector initial;
  Vector sizes;           ///< Ascending.
  std::vector<Vector> d;  ///< Square matrices, by rows.

  [[nodiscard]] std::size_t states() const { return initial.size(); }
  [[nodiscard]] double& at(std::size_t m, std::size_t i, std::size_t j) {
    return d[m][i * states() + j];
  }
  [[nodiscard]] double at(std::size_t m, std::size_t i, std::size_t j) const {
    return d[m][i * states() + j];
  }

  /// With all rates 0, starting anywhere.
  static Bmap blank(std::size_t states, Vector sizes);
  /// Sets the diagonal of d[0] from the other rates.
  void close_rows();
  /// Why this is no process that brings packets for ever, or "".
  [[nodiscard]] std::string fault() const;
};

/// A model of traffic.
struct Source {
  Bmap bmap;
  /// The distribution of each gap, if the gaps are independent and this is what was fitted.
  std::optional<Distribution> gap = std::nullopt;
  bool has_lengths = false;  ///< Else every size is 1.
};

/// Independent gaps of phase type, between packets of one size.
Source renewal_source(const Distribution& gap, std::optional<double> length);

/// A process in the long run, exact but for rounding.
struct LongRun {
  Vector shares;       ///< Of time, in each state.
  Vector class_rates;  ///< Packets of each size in a second.
  double packet_rate = 0;
  double data_rate = 0;
  double scv = 0;          ///< Of the gaps.
  double correlation = 0;  ///< Of neighbouring gaps.
};
LongRun long_run_of(const Bmap& bmap);

/// The data rate at which a server keeps the probability that its backlog exceeds `buffer` near
/// `overflow`, going by the tail's rate of decay alone: with s = -ln(overflow) / buffer, the
/// largest real eigenvalue of the sum of d[m] exp(s size_m), over s. Infinite if that overflows.
double effective_bandwidth(const Bmap& bmap, double buffer, double overflow);
/// Its relative error.
inline constexpr double kBandwidthPrecision = 1e-9;

}  // namespace sojourn::traffic
