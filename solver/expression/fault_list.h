#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/expression/diagnostic.h"

namespace sojourn {

/// Gathers the faults of independent items, so that the user sees them all at once.
class FaultList {
 public:
  static constexpr std::size_t kMostFaults = 50;

  /// Runs the check and notes a ModelError from it.
  template <typename Check>
  void attempt(const Check& check) {
    if (faults_.size() >= kMostFaults) return;
    try {
      check();
    } catch (const ModelError& error) {
      for (const Diagnostic& fault : error.diagnostics()) add(fault);
    }
  }

  void add(Diagnostic fault) {
    const auto same = [&](const Diagnostic& other) { return to_string(other) == to_string(fault); };
    if (faults_.size() < kMostFaults && std::ranges::none_of(faults_, same)) {
      faults_.push_back(std::move(fault));
    }
  }

  void throw_if_any() const {
    if (!faults_.empty()) throw ModelError(faults_);
  }

 private:
  std::vector<Diagnostic> faults_;
};

}  // namespace sojourn
