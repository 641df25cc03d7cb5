#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace sojourn {

/// Gives equal values one index into a table.
template <typename Value>
class Interner {
 public:
  /// The table must outlive the interner, and grow only through it.
  explicit Interner(std::vector<Value>& table) : table_(&table) {
    for (std::uint32_t i = 0; i < table.size(); ++i) index_.emplace(table[i], i);
  }

  std::uint32_t operator()(const Value& value) {
    const auto [entry, is_new] =
        index_.try_emplace(value, static_cast<std::uint32_t>(table_->size()));
    if (is_new) table_->push_back(value);
    return entry->second;
  }

 private:
  std::vector<Value>* table_;
  std::map<Value, std::uint32_t> index_;
};

}  // namespace sojourn
