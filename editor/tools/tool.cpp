#include "editor/tools/tool.h"

#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"

namespace sojourn {

bool Tool::double_click(const Pointer& pointer) {
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  if (!hit) return false;
  if (hit->part == Hit::Part::Bend) {
    remove_bend(editor_, *hit);
  } else {
    editor_.open_card(hit->item,
                      hit->part == Hit::Part::Value ? CardField::Value : CardField::Name);
  }
  return true;
}

}  // namespace sojourn
