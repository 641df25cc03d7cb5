#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/statespace/chart/machine.h"

namespace sojourn::chart {

/// Erases from configurations the history that can no longer matter, so that those which behave
/// alike are one state.
///
/// A region's last state matters only while the region is inactive, and only if arrows lead from
/// an active vertex to a history pseudostate that reads it, without entering the region first.
/// Guards that read the state count as possibly true, so history may be kept in vain, but is never
/// lost.
class HistoryFilter {
 public:
  /// The machine must outlive it.
  explicit HistoryFilter(const Machine& machine);

  void apply(std::span<std::int32_t> state) const;
  /// What a region's memory holds when it is erased: 0, or its initial state if remembering that
  /// is the same as remembering nothing.
  [[nodiscard]] std::int32_t blank(int region) const { return blanks_[region]; }

 private:
  struct Reader {
    int history = kNone;
    int region = kNone;         ///< One that it resumes.
    std::vector<bool> reaches;  ///< For each vertex, whether it can lead there.
  };

  [[nodiscard]] bool is_live(const Reader& reader, StateView state) const;
  void keep(int region, bool is_deep, StateView state, std::vector<bool>& kept) const;

  const Machine& machine_;
  std::vector<Reader> readers_;
  std::vector<std::int32_t> blanks_;
  std::vector<bool> always_kept_;  ///< By region, while it is inactive.
};

}  // namespace sojourn::chart
