#pragma once

#include "app/studio/window/extensions.h"

namespace sojourn {

Extension exchange_extension();

}  // namespace sojourn
