#pragma once

#include <QPoint>

namespace sojourn {

class NetEditor;

/// Pops up the commands for what is under the pointer, which it selects, or for the selection if
/// the keyboard asked.
void show_context_menu(NetEditor& editor, QPoint on_screen, bool by_mouse);

}  // namespace sojourn
