#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/engines/gssmc/cell_kernel.h"
#include "solver/engines/task.h"

namespace sojourn {

/// How time is cut into cells.
struct Grid {
  double unit = 1;  ///< Divides all delays but the blurred ones.
  int cells = 1;    ///< In each unit.
  bool is_blurred = false;

  [[nodiscard]] double step() const { return unit / cells; }
};

/// The model's clocks on a lattice of time.
///
/// Time is cut into cells of a length h that divides the delays, so a clock runs out at the same
/// offset within a cell as it started at. A configuration gives each clock the number of whole
/// cells that it has left. Of the offsets it keeps only the order, and only among clocks that can
/// ever meet in one cell; beyond that they are taken as uniform, which is the scheme's one
/// approximation. Its error is a power series in h that starts at h^2.
///
/// Keeping the order means that the lattice has exactly the model's possible histories: a clock
/// that always loses a race never wins it, and only clocks that truly tie are shuffled. So closed
/// classes and zero probabilities are right at every h.
///
/// The initial clocks, and those that they start, are anchored: their offset is exactly 0.
///
/// A blurred delay, which h does not divide, is rounded up or down at random so as to keep its
/// mean.
///
/// A lattice vector has, for each configuration, one entry for each state with those clocks.
class Lattice {
 public:
  struct Configuration {
    std::uint32_t cell = 0;
    std::int32_t age =
        0;  ///< Of its oldest clock; it grows from cell to cell until that clock ends.
    std::uint32_t track = 0;  ///< Shared by those whose clocks have the same offsets to each other.
    std::size_t offset = 0;
    std::size_t first_successor = 0;
  };
  struct Successor {
    std::uint32_t exit = 0;  ///< Of the cell; ascending for each configuration.
    std::uint32_t configuration = 0;
    double probability = 1;
    std::size_t offset = 0;  ///< Where run() puts the probability: at first, the configuration's.
  };

  /// Throws LimitError if it does not fit in memory or cannot be built in time.
  Lattice(CellLibrary& cells, Grid grid, const Task& task);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const CellLibrary& cells() const { return cells_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const std::vector<Configuration>& configurations() const { return configurations_; }
  [[nodiscard]] std::span<Successor> successors(std::size_t configuration);
  /// Pairs of a configuration and its share of an initial state.
  [[nodiscard]] const std::vector<std::pair<std::uint32_t, InitialState>>& initial() const {
    return initial_;
  }

  /// The largest number of exponential events in a cell, on average.
  [[nodiscard]] double mean_steps() const { return mean_steps_; }
  /// About how long one run over all configurations takes.
  [[nodiscard]] double seconds() const { return seconds_; }
  [[nodiscard]] double bytes() const;
  [[nodiscard]] bool has_blurred_tie() const { return has_blurred_tie_; }
  [[nodiscard]] bool has_blurred_anchor() const { return has_blurred_anchor_; }

  /// Carries the configurations, in the order given, through one cell: from `in`, adding to `out`.
  /// Neighbours in that order that have the same cell and age (or any age) run together, so `out`
  /// may be `in` if the order is by age.
  void run(std::span<const std::uint32_t> order, std::span<const double> in, std::span<double> out,
           Occupation* occupation);

  /// Adds the firings of anchored clocks, which run() leaves out since they have no rate.
  void count_anchored_firings(std::span<const std::uint32_t> configurations,
                              std::span<const double> x, Occupation& occupation) const;

  /// The probability of each state at a cell's edge, before or after the clocks that run out
  /// exactly there.
  [[nodiscard]] Vector distribution(std::span<const double> x, bool after_firing) const;

 private:
  class Builder;

  /// Configurations of one cell that go through it together.
  struct Batch {
    std::vector<std::uint32_t> configurations;
    CellVectors<Lanes> many;
    CellVectors<OneLane> one;

    template <typename Use>
    void with_vectors(const Use& use) {
      configurations.size() == 1 ? use(one) : use(many);
    }
  };

  void run_wave(std::span<Batch> wave, std::span<const double> in, std::span<double> out,
                Occupation* occupation);
  template <typename Entry>
  void carry(std::span<const std::uint32_t> batch, CellVectors<Entry>& vectors,
             std::span<const double> in, bool observe) const;
  template <typename Entry>
  void deliver(std::span<const std::uint32_t> batch, CellVectors<Entry>& vectors,
               std::span<double> out, Occupation* occupation);

  CellLibrary& cells_;
  Grid grid_;
  const Control& control_;
  std::vector<Configuration> configurations_;
  std::vector<Successor> successors_;
  std::vector<std::pair<std::uint32_t, InitialState>> initial_;
  std::size_t size_ = 0;
  double mean_steps_ = 0;
  double seconds_ = 0;
  bool has_blurred_tie_ = false;
  bool has_blurred_anchor_ = false;
  std::vector<std::optional<CellKernel>> kernels_;
  std::vector<Batch> wave_;  ///< Batches that do not depend on each other.
};

}  // namespace sojourn
