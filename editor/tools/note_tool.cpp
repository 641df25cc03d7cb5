#include "editor/tools/note_tool.h"

#include "editor/tools/net_editor.h"
#include "editor/tools/snapping.h"

namespace sojourn {

NoteTool::NoteTool(NetEditor& editor)
    : Tool(editor, {NetEditor::tr("Note"), "tool-note", Qt::Key_N,
                    NetEditor::tr("Click to write a note on the drawing.")}) {}

std::unique_ptr<Gesture> NoteTool::press(const Pointer& pointer) {
  editor_.choose_tool(NetEditor::kSelectTool);
  const std::optional<Hit> hit = editor_.hit(pointer.at);
  if (hit && hit->item.kind == ItemRef::Kind::Note) {
    editor_.open_card(hit->item, CardField::Name);
  } else {
    editor_.open_new_note(snap(editor_, pointer).at);
  }
  return nullptr;
}

}  // namespace sojourn
