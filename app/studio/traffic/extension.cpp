#include "app/studio/traffic/extension.h"

namespace sojourn {

Extension traffic_extension() {
  return {};
}

}  // namespace sojourn
