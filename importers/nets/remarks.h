#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn::nets {

/// Warnings about a net. One that applies to many of its parts is given once, with their names.
class Remarks {
 public:
  void add(const SourceLocation& where, const std::string& message) { entry(where, message); }
  /// Reads "for `A` and `B`, MESSAGE".
  void add_for(const std::string& name, const SourceLocation& where, const std::string& message) {
    std::vector<std::string>& names = entry(where, message).names;
    if (names.empty() || names.back() != name) names.push_back(name);
  }

  void append_to(std::vector<Diagnostic>& problems) const {
    for (const auto& [where, message, names] : entries_) {
      problems.push_back({where,
                          names.empty() ? message : "for " + list_names(names) + ", " + message,
                          Severity::Warning});
    }
  }

 private:
  struct Entry {
    SourceLocation where;
    std::string message;
    std::vector<std::string> names;
  };

  Entry& entry(const SourceLocation& where, const std::string& message) {
    constexpr std::size_t kMostEntries = 100;
    const std::string text =
        entries_.size() < kMostEntries ? message : "there are more warnings than can be listed";
    const auto found = std::ranges::find(entries_, text, &Entry::message);
    return found != entries_.end() ? *found : entries_.emplace_back(Entry{where, text, {}});
  }

  std::vector<Entry> entries_;
};

}  // namespace sojourn::nets
