#pragma once

#include <cstdint>
#include <vector>

#include "solver/statespace/packed_states.h"

namespace sojourn {

/// Numbers states in the order in which they are first seen: an open-addressing hash table of
/// 32-bit numbers over packed states.
class StateTable {
 public:
  explicit StateTable(std::size_t slots);

  /// The state's number; a new state gets the next one.
  StateId intern(StateView state);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const PackedStates& states() const { return states_; }
  [[nodiscard]] PackedStates release() && { return std::move(states_); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  void rehash(std::size_t buckets);

  PackedStates states_;
  std::size_t size_ = 0;
  std::vector<StateId> buckets_;
  std::vector<std::uint64_t> key_;
};

}  // namespace sojourn
