#pragma once

#include "editor/tools/tool.h"

namespace sojourn {

/// Writes a note where it clicks.
class NoteTool : public Tool {
 public:
  explicit NoteTool(NetEditor& editor);

  std::unique_ptr<Gesture> press(const Pointer& pointer) override;
  Qt::CursorShape hover(const Pointer& /*pointer*/) override { return Qt::IBeamCursor; }
};

}  // namespace sojourn
