#pragma once

#include "app/cli/call.h"

namespace sojourn::cli {

/// `check --template`: writes a diagram's timing with defaults, and names what is still in the way.
ExitStatus write_template(Call& call);

}  // namespace sojourn::cli
