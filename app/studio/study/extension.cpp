#include "app/studio/study/extension.h"

namespace sojourn {

Extension study_extension() {
  return {};
}

}  // namespace sojourn
