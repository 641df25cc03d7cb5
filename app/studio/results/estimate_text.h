#pragma once

#include <QString>

#include "solver/engines/estimate.h"

namespace sojourn {

/// The value as it is shown next to its error. A rough one keeps the digits down to the second of
/// its error, since rounding further would move the interval.
QString value_text(const Estimate& estimate);
/// Such as "± 0.021"; empty where there is no error to give.
QString error_text(const Estimate& estimate);

}  // namespace sojourn
