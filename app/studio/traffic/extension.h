#pragma once

#include "app/studio/window/extensions.h"

namespace sojourn {

Extension traffic_extension();

}  // namespace sojourn
