#include "app/studio/window/extensions.h"

// Editing the drawing.
#include "app/studio/drawing/drawing.h"

// Playing, understanding and exporting the model.
#include "app/studio/export/picture_export.h"
#include "app/studio/play/insight.h"

namespace sojourn {

const std::vector<Extension>& extensions() {
  static const std::vector<Extension> all = {
      // Editing the drawing.
      {add_drawing_commands, add_drawing_to_page},

      // Playing, understanding and exporting the model.
      {add_export_commands, nullptr},
      {add_insight_commands, add_insight_panels},
  };
  return all;
}

}  // namespace sojourn
