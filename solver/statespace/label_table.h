#pragma once

#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "solver/statespace/hash.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// Gives equal arc labels one index into a graph's table of labels.
class LabelTable {
 public:
  LabelTable(std::vector<ArcLabel>& labels, std::size_t events) : labels_(labels), last_(events) {}

  std::uint32_t operator()(const ArcLabel& label) {
    // An event mostly repeats its last label.
    std::uint32_t& last = last_[label.event];
    if (last < labels_.size() && labels_[last] == label) return last;
    const auto [entry, is_new] =
        index_.try_emplace(label, static_cast<std::uint32_t>(labels_.size()));
    if (is_new) labels_.push_back(label);
    return last = entry->second;
  }

 private:
  struct Hash {
    std::size_t operator()(const ArcLabel& label) const {
      std::uint64_t hash =
          hash_step(label.event, std::uint64_t{label.clocks} << 32U | label.immediates);
      hash = hash_step(hash, std::bit_cast<std::uint64_t>(label.rate));
      return hash_step(hash, std::bit_cast<std::uint64_t>(label.probability));
    }
  };

  std::vector<ArcLabel>& labels_;
  std::vector<std::uint32_t> last_;
  std::unordered_map<ArcLabel, std::uint32_t, Hash> index_;
};

}  // namespace sojourn
