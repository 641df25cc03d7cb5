#pragma once

#include <memory>
#include <optional>

#include "editor/edits/net_edits.h"
#include "editor/tools/tool.h"

namespace sojourn {

/// Where an end of an arc can be taken hold of.
struct ArcGrip {
  std::size_t arc = 0;
  ArcEnd end = ArcEnd::Head;
  QPointF at;
};

/// The grip under the pointer. Only an arc that is selected alone has grips.
std::optional<ArcGrip> grip_at(const NetEditor& editor, const Pointer& pointer);

/// Drags that end to another node.
std::unique_ptr<Gesture> start_reattaching(NetEditor& editor, const ArcGrip& grip);

}  // namespace sojourn
