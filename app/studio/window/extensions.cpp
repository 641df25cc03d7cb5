#include "app/studio/window/extensions.h"

#include "app/studio/diagram/extension.h"
#include "app/studio/drawing/drawing.h"
#include "app/studio/exchange/extension.h"
#include "app/studio/export/picture_export.h"
#include "app/studio/play/insight.h"
#include "app/studio/study/extension.h"
#include "app/studio/traffic/extension.h"

namespace sojourn {

const std::vector<Extension>& extensions() {
  static const std::vector<Extension> all = {
      {add_drawing_commands, add_drawing_to_page},
      {add_export_commands, nullptr},
      exchange_extension(),
      study_extension(),
      {add_insight_commands, add_insight_panels},
      diagram_extension(),
      traffic_extension(),
  };
  return all;
}

}  // namespace sojourn
