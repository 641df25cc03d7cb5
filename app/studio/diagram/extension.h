#pragma once

#include "app/studio/window/extensions.h"

namespace sojourn {

Extension diagram_extension();

}  // namespace sojourn
