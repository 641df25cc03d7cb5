#include "solver/statespace/packed_states.h"

#include <algorithm>
#include <utility>

namespace sojourn {

PackedStates::PackedStates(std::size_t slots) : fields_(slots) {
  lay_out();
}

void PackedStates::lay_out() {
  std::uint32_t word = 0;
  unsigned used = 0;
  for (Field& field : fields_) {
    if (used + field.bits > 64) {
      ++word;
      used = 0;
    }
    field.word = word;
    field.shift = static_cast<std::uint8_t>(used);
    used += field.bits;
  }
  words_ = word + 1;
}

void PackedStates::unpack(std::size_t id, std::span<std::int32_t> state) const {
  const std::uint64_t* words = data_.data() + id * words_;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    const auto stored =
        static_cast<std::uint32_t>((words[field.word] >> field.shift) & field.mask());
    state[i] = static_cast<std::int32_t>(stored - field.bias);
  }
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

void PackedStates::append(std::span<const std::uint64_t> packed) {
  for (const std::uint64_t word : packed) data_.push_back(word);
}

void PackedStates::widen_for(StateView state) {
  PackedStates wider(0);
  wider.fields_ = fields_;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    Field& field = wider.fields_[i];
    while (static_cast<std::uint32_t>(state[i]) + field.bias > field.mask()) {
      // The new half of the range goes on the side where the value lies.
      if (state[i] < 0) field.bias += static_cast<std::uint32_t>(field.mask() + 1);
      ++field.bits;
    }
  }
  wider.lay_out();
  wider.data_.resize(size() * wider.words_);
  std::vector<std::int32_t> values(slots());
  for (std::size_t id = 0; id < size(); ++id) {
    unpack(id, values);
    static_cast<void>(
        wider.pack(values, std::span(wider.data_).subspan(id * wider.words_, wider.words_)));
  }
  *this = std::move(wider);
}

}  // namespace sojourn
