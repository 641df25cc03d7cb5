#include "solver/statespace/packed_states.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/statespace/memory.h"
#include "solver/statespace/parallel.h"

namespace sojourn {

PackedStates::PackedStates(std::size_t slots) : fields_(slots) {
  lay_out();
}

void PackedStates::lay_out() {
  constexpr std::size_t kWordBits = 64;
  constexpr std::size_t kSlotBits = 32;
  words_ = 0;
  for (std::size_t first = 0, last = 0; first < fields_.size(); first = last, ++words_) {
    std::size_t spare = kWordBits;
    for (; last < fields_.size() && fields_[last].bits <= spare; ++last)
      spare -= fields_[last].bits;
    std::size_t shift = 0;
    for (std::size_t i = first; i < last; ++i) {
      Field& field = fields_[i];
      const std::size_t extra = std::min(spare / (last - i), kSlotBits - field.bits);
      spare -= extra;
      field.bits = static_cast<std::uint8_t>(field.bits + extra);
      // A slot that has been negative gets half of its range on either side of 0.
      if (field.bias != 0) field.bias = 1U << (field.bits - 1U);
      field.word = static_cast<std::uint32_t>(words_);
      field.shift = static_cast<std::uint8_t>(shift);
      shift += field.bits;
    }
  }
  words_ = std::max<std::size_t>(words_, 1);
}

void PackedStates::unpack(std::size_t id, std::span<std::int32_t> state) const {
  for (std::size_t slot = 0; slot < fields_.size(); ++slot) state[slot] = value(id, slot);
}

std::vector<std::int32_t> PackedStates::state(std::size_t id) const {
  std::vector<std::int32_t> values(slots());
  unpack(id, values);
  return values;
}

bool PackedStates::pack(StateView state, std::span<std::uint64_t> packed) const {
  std::uint64_t overflow = 0;
  std::uint64_t word = 0;
  std::uint32_t index = 0;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    if (field.word != index) packed[index++] = std::exchange(word, 0);
    const std::uint64_t stored = static_cast<std::uint32_t>(state[i]) + field.bias;
    overflow |= stored >> field.bits;
    word |= stored << field.shift;
  }
  packed[index] = word;
  return overflow == 0;
}

void PackedStates::widen_for(StateView state) {
  std::vector<std::int32_t> values(slots());
  PackedStates wider(slots());
  std::vector<std::int32_t>& least = wider.least_ = least_;
  std::vector<std::int32_t>& most = wider.most_ = most_;
  least.resize(slots());
  most.resize(slots());
  const auto cover = [&](StateView each) {
    for (std::size_t i = 0; i < slots(); ++i) {
      least[i] = std::min(least[i], each[i]);
      most[i] = std::max(most[i], each[i]);
    }
  };
  cover(state);
  for (std::size_t id = 0; id < size(); ++id) {
    unpack(id, values);
    cover(values);
  }
  for (std::size_t i = 0; i < slots(); ++i) {
    const auto extent = static_cast<std::uint32_t>(std::max({most[i], ~least[i], 1}));
    wider.fields_[i].bias = least[i] < 0 ? 1 : 0;
    wider.fields_[i].bits =
        static_cast<std::uint8_t>(std::bit_width(extent) + (least[i] < 0 ? 1 : 0));
  }
  wider.lay_out();
  if (!fits_in_memory(static_cast<double>(size() * wider.words_ * sizeof(std::uint64_t))))
    throw std::bad_alloc();
  wider.size_ = size();
  wider.data_.grow(size() * wider.words_);
  Slices::per_thread(size(), 1U << 16U).run([&](std::size_t, std::size_t begin, std::size_t end) {
    std::vector<std::int32_t> each(slots());
    for (std::size_t id = begin; id < end; ++id) {
      unpack(id, each);
      static_cast<void>(wider.pack(each, {wider.data_.data() + id * wider.words_, wider.words_}));
    }
  });
  *this = std::move(wider);
}

}  // namespace sojourn
