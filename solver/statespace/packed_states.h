#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/expression/program.h"
#include "solver/statespace/arc_list.h"

namespace sojourn {

/// A numbered list of states, each packed into as few 64-bit words as the values so far need. The
/// slots share a word's spare bits, so that they seldom need widening.
class PackedStates {
 public:
  /// Where a slot is kept.
  struct Field {
    std::uint32_t word = 0;
    std::uint8_t shift = 0;
    std::uint8_t bits = 1;
    /// Added before packing, modulo 2^32, so that negative values fit.
    std::uint32_t bias = 0;
    [[nodiscard]] std::uint64_t mask() const { return (std::uint64_t{1} << bits) - 1; }
  };

  explicit PackedStates(std::size_t slots);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t slots() const { return fields_.size(); }
  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] const Field& field(std::size_t slot) const { return fields_[slot]; }

  [[nodiscard]] std::int32_t value(std::size_t id, std::size_t slot) const {
    const Field& field = fields_[slot];
    const std::uint64_t stored = (data_[id * words_ + field.word] >> field.shift) & field.mask();
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(stored) - field.bias);
  }
  void unpack(std::size_t id, std::span<std::int32_t> state) const;
  [[nodiscard]] std::vector<std::int32_t> state(std::size_t id) const;
  [[nodiscard]] std::span<const std::uint64_t> packed(std::size_t id) const {
    return {data_.data() + id * words_, words_};
  }

  /// Fills words() words; false if a value does not fit its field.
  [[nodiscard]] bool pack(StateView state, std::span<std::uint64_t> packed) const;
  void append(std::span<const std::uint64_t> packed) {
    for (const std::uint64_t word : packed) data_.push_back(word);
    ++size_;
  }
  /// Lays the fields out anew so that this state fits too, and packs all states anew.
  void widen_for(StateView state);

 private:
  void lay_out();

  std::vector<Field> fields_;
  /// The ranges at the last widening. They hold every state widened for, whether or not it was
  /// kept.
  std::vector<std::int32_t> least_;
  std::vector<std::int32_t> most_;
  std::size_t words_ = 1;
  std::size_t size_ = 0;
  BigArray<std::uint64_t> data_;
};

}  // namespace sojourn
