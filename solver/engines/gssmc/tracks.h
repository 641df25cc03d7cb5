#pragma once

#include <span>
#include <vector>

#include "solver/engines/embedded/embedded_chain.h"
#include "solver/engines/gssmc/lattice.h"

namespace sojourn {

/// The sites of a lattice's detailed sketch: pairs of a tangible state and a track, which is a set
/// of offsets between the clocks.
class Tracks {
 public:
  explicit Tracks(Lattice& lattice);

  /// False if there are too many sites for the sketch to pay.
  [[nodiscard]] bool is_affordable() const { return !first_site_.empty(); }
  [[nodiscard]] std::uint32_t site(std::uint32_t configuration, StateId state) const;

  /// The time and flows when each configuration carries its entries of `mass` through its cell.
  /// `mass` is as long as the successors' offsets need.
  [[nodiscard]] EmbeddedChain::Sketch sketch(std::span<const double> mass) const;

 private:
  Lattice& lattice_;
  std::vector<std::vector<std::uint32_t>> members_;  ///< Each track's configurations, by cell.
  std::vector<std::vector<StateId>> states_;         ///< And the states that they pass.
  /// Sites go by state and then by track, which keeps the chain banded.
  std::vector<std::uint32_t> first_site_;
  std::vector<std::uint32_t> track_of_site_;
};

}  // namespace sojourn
