#pragma once

#include <cstdint>

#include "solver/statespace/pages.h"

namespace sojourn {

using StateId = std::uint32_t;

struct GraphArc {
  StateId target = 0;
  std::uint32_t label = 0;
};

/// Arcs of 4 bytes each while the largest target and the largest label together fit in 32 bits,
/// and else of 8.
class ArcList {
 public:
  /// The arcs in one width, for loops that should not ask which it is.
  template <typename Word>
  struct Words {
    const Word* words;
    unsigned label_bits;

    GraphArc operator[](std::size_t i) const {
      const std::uint64_t word = words[i];
      return {static_cast<StateId>(word >> label_bits),
              static_cast<std::uint32_t>(word & ((std::uint64_t{1} << label_bits) - 1))};
    }
  };

  /// Some neighbouring arcs.
  class Range {
   public:
    struct Iterator {
      const ArcList* list;
      std::size_t index;

      GraphArc operator*() const { return (*list)[index]; }
      Iterator& operator++() {
        ++index;
        return *this;
      }
      bool operator==(const Iterator&) const = default;
    };

    Range(const ArcList& list, std::size_t begin, std::size_t end)
        : list_(&list), begin_(begin), end_(end) {}

    [[nodiscard]] Iterator begin() const { return {list_, begin_}; }
    [[nodiscard]] Iterator end() const { return {list_, end_}; }
    [[nodiscard]] std::size_t size() const { return end_ - begin_; }
    [[nodiscard]] bool empty() const { return end_ == begin_; }
    GraphArc operator[](std::size_t i) const { return (*list_)[begin_ + i]; }

   private:
    const ArcList* list_;
    std::size_t begin_;
    std::size_t end_;
  };

  [[nodiscard]] std::size_t size() const { return is_wide() ? wide_.size() : narrow_.size(); }
  [[nodiscard]] std::size_t bytes() const { return wide_.bytes() + narrow_.bytes(); }

  /// Calls `use` with the Words.
  template <typename Use>
  [[gnu::always_inline]] decltype(auto) with_words(const Use& use) const {
    return is_wide() ? use(Words<std::uint64_t>{wide_.data(), label_bits_})
                     : use(Words<std::uint32_t>{narrow_.data(), label_bits_});
  }
  GraphArc operator[](std::size_t i) const {
    return with_words([i](const auto& words) { return words[i]; });
  }

  /// Grows to `size` arcs, and prepares for targets and labels up to those of `largest`. Throws
  /// LimitError beyond 2^32 - 1 arcs.
  void make_room(std::size_t size, GraphArc largest);
  /// There must be room for the arc. Threads may set different arcs at once.
  void set(std::size_t i, GraphArc arc) {
    const std::uint64_t word = std::uint64_t{arc.target} << label_bits_ | arc.label;
    if (is_wide()) {
      wide_[i] = word;
    } else {
      narrow_[i] = static_cast<std::uint32_t>(word);
    }
  }
  void push_back(GraphArc arc) {
    make_room(size() + 1, arc);
    set(size() - 1, arc);
  }

 private:
  static constexpr unsigned kWideLabelBits = 32;
  [[nodiscard]] bool is_wide() const { return label_bits_ == kWideLabelBits; }

  BigArray<std::uint32_t> narrow_;
  BigArray<std::uint64_t> wide_;
  unsigned label_bits_ = 0;
  GraphArc largest_;
};

}  // namespace sojourn
