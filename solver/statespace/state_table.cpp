#include "solver/statespace/state_table.h"

#include <algorithm>
#include <array>

#include "solver/statespace/memory.h"

namespace sojourn {

StateTable::StateTable(std::size_t slots) : states_(slots), key_(states_.words()) {
  rehash(16);
}

void StateTable::make_fit(StateView state) {
  while (!states_.pack(state, key_)) {
    states_.widen_for(state);
    key_.resize(states_.words());
    rehash(buckets_.size());
  }
}

StateId StateTable::intern(StateView state) {
  make_fit(state);
  return intern(key_, RangeHash()(key_));
}

StateId StateTable::add(std::uint32_t& bucket, Key key, std::uint64_t hash) {
  const auto id = static_cast<StateId>(size());
  bucket = tag_of(hash) | (id + 1);
  states_.append(key);
  if (8 * size() > 5 * buckets_.size())
    rehash((buckets_.size() < (1U << 22U) ? 4 : 2) * buckets_.size());
  return id;
}

void StateTable::rehash(std::size_t buckets) {
  buckets_ = {};
  if (!fits_in_memory(static_cast<double>(buckets * sizeof(std::uint32_t)))) throw std::bad_alloc();
  buckets_.grow(buckets);
  mask_ = static_cast<std::uint32_t>(buckets - 1);
  std::array<std::uint64_t, 32> hashes{};
  for (std::size_t first = 0; first < size(); first += hashes.size()) {
    const std::size_t count = std::min(hashes.size(), size() - first);
    for (std::size_t i = 0; i < count; ++i)
      prefetch(hashes[i] = RangeHash()(states_.packed(first + i)));
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t at = hashes[i] & mask_;
      while (buckets_[at] != 0) at = (at + 1) & mask_;
      buckets_[at] = tag_of(hashes[i]) | static_cast<std::uint32_t>(first + i + 1);
    }
  }
}

std::size_t StateTable::bytes() const {
  return buckets_.bytes() + size() * states_.words() * sizeof(std::uint64_t);
}

}  // namespace sojourn
