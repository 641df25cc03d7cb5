#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "solver/statespace/hash.h"
#include "solver/statespace/packed_states.h"

namespace sojourn {

/// Numbers states in the order in which they are first seen: an open-addressing hash table over
/// packed states. A bucket has 32 bits. Those that the number leaves free hold more of the hash, so
/// that a look-up seldom reads a state other than its own.
class StateTable {
 public:
  static constexpr StateId kAbsent = std::numeric_limits<StateId>::max();
  using Key = std::span<const std::uint64_t>;

  explicit StateTable(std::size_t slots);

  /// The state's number; a new state gets the next one.
  StateId intern(StateView state);
  /// Changes the packing, if it must, so that the state fits.
  void make_fit(StateView state);

  // For states that are packed already, with their RangeHash.
  StateId intern(Key key, std::uint64_t hash) {
    std::uint32_t& bucket = buckets_[bucket_of(key, hash)];
    return bucket != 0 ? (bucket & mask_) - 1 : add(bucket, key, hash);
  }
  [[nodiscard]] StateId find(Key key, std::uint64_t hash) const {
    return (buckets_[bucket_of(key, hash)] & mask_) - 1;
  }
  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&buckets_[hash & mask_]); }

  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] const PackedStates& states() const { return states_; }
  [[nodiscard]] PackedStates release() && { return std::move(states_); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
    return static_cast<std::uint32_t>(hash >> 32U) & ~mask_;
  }
  /// The bucket that holds the state, or the empty one that would.
  [[nodiscard]] std::size_t bucket_of(Key key, std::uint64_t hash) const {
    const std::uint32_t tag = tag_of(hash);
    for (std::size_t at = hash & mask_;; at = (at + 1) & mask_) {
      const std::uint32_t bucket = buckets_[at];
      if (bucket == 0) return at;
      if ((bucket & ~mask_) != tag) continue;
      const Key other = states_.packed((bucket & mask_) - 1);
      std::uint64_t difference = 0;
      for (std::size_t i = 0; i < key.size(); ++i) difference |= key[i] ^ other[i];
      if (difference == 0) return at;
    }
  }
  StateId add(std::uint32_t& bucket, Key key, std::uint64_t hash);
  void rehash(std::size_t buckets);

  PackedStates states_;
  BigArray<std::uint32_t> buckets_;  ///< A tag and 1 + a number; 0 if empty.
  std::uint32_t mask_ = 0;
  std::vector<std::uint64_t> key_;
};

}  // namespace sojourn
