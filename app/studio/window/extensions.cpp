#include "app/studio/window/extensions.h"

// Editing the drawing.
#include "app/studio/drawing/drawing.h"

// Playing, understanding and exporting the model.

namespace sojourn {

const std::vector<Extension>& extensions() {
  static const std::vector<Extension> all = {
      // Editing the drawing.
      {add_drawing_commands, add_drawing_to_page},

      // Playing, understanding and exporting the model.
  };
  return all;
}

}  // namespace sojourn
