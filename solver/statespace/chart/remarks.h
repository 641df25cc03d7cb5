#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "solver/expression/fault_list.h"

namespace sojourn::chart {

/// The faults and warnings of one compilation.
struct Remarks {
  FaultList faults;
  std::vector<Diagnostic> warnings;

  void fault(const SourceLocation& where, std::string message) {
    faults.add({where, std::move(message)});
  }

  /// A message is given once, with the first place that it applies to.
  void warn(const SourceLocation& where, std::string message) {
    if (warnings.size() >= FaultList::kMostFaults ||
        std::ranges::find(warnings, message, &Diagnostic::message) != warnings.end()) {
      return;
    }
    warnings.push_back({where, std::move(message), Severity::Warning});
  }
};

}  // namespace sojourn::chart
