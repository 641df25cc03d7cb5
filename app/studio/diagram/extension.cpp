#include "app/studio/diagram/extension.h"

namespace sojourn {

Extension diagram_extension() {
  return {};
}

}  // namespace sojourn
