#pragma once

#include "editor/jobs/job.h"
#include "editor/theme/text.h"

namespace sojourn {

/// The first cause, short enough for a banner.
inline QString failure_text(const Failure& failure) {
  return shortened(
      failure.diagnostics.empty() ? failure.message : to_qt(failure.diagnostics.front().message),
      600);
}

}  // namespace sojourn
