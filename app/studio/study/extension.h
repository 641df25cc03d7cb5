#pragma once

#include "app/studio/window/extensions.h"

namespace sojourn {

Extension study_extension();

}  // namespace sojourn
