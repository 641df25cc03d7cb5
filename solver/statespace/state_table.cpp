#include "solver/statespace/state_table.h"

#include <algorithm>
#include <limits>

#include "solver/statespace/hash.h"

namespace sojourn {
namespace {

constexpr StateId kEmpty = std::numeric_limits<StateId>::max();

}  // namespace

StateTable::StateTable(std::size_t slots)
    : states_(slots), buckets_(16, kEmpty), key_(states_.words()) {}

StateId StateTable::intern(StateView state) {
  while (!states_.pack(state, key_)) {
    states_.widen_for(state);
    key_.resize(states_.words());
    rehash(buckets_.size());
  }
  const std::size_t mask = buckets_.size() - 1;
  std::size_t bucket = RangeHash()(key_) & mask;
  for (; buckets_[bucket] != kEmpty; bucket = (bucket + 1) & mask) {
    const std::span<const std::uint64_t> other = states_.packed(buckets_[bucket]);
    if (other[0] == key_[0] && (key_.size() == 1 || std::ranges::equal(other, key_))) {
      return buckets_[bucket];
    }
  }
  const auto id = static_cast<StateId>(size_++);
  buckets_[bucket] = id;
  states_.append(key_);
  if (2 * size_ > buckets_.size()) rehash(2 * buckets_.size());
  return id;
}

void StateTable::rehash(std::size_t buckets) {
  buckets_ = {};
  buckets_.assign(buckets, kEmpty);
  for (std::size_t id = 0; id < size_; ++id) {
    std::size_t bucket = RangeHash()(states_.packed(id)) & (buckets - 1);
    while (buckets_[bucket] != kEmpty) bucket = (bucket + 1) & (buckets - 1);
    buckets_[bucket] = static_cast<StateId>(id);
  }
}

std::size_t StateTable::bytes() const {
  return buckets_.size() * sizeof(StateId) + size_ * states_.words() * sizeof(std::uint64_t);
}

}  // namespace sojourn
