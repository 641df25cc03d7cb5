#include "app/studio/exchange/extension.h"

namespace sojourn {

Extension exchange_extension() {
  return {};
}

}  // namespace sojourn
