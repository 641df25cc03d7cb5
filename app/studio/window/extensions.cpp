#include "app/studio/window/extensions.h"

// Editing the drawing.

// Playing, understanding and exporting the model.

namespace sojourn {

const std::vector<Extension>& extensions() {
  static const std::vector<Extension> all = {
      // Editing the drawing.

      // Playing, understanding and exporting the model.
  };
  return all;
}

}  // namespace sojourn
