#pragma once

#include <vector>

namespace sojourn {

class Commands;
class DocumentPage;

/// A part of the window that the shell knows only through this table. Either function may be null.
struct Extension {
  /// Called once for each window, when its own menus and tool bar are in place.
  void (*add_commands)(Commands& commands) = nullptr;
  /// Called for each new page. Children of the page are destroyed before its panels and document,
  /// the latest first; a command finds its part again with `page.findChild<Part*>()`.
  void (*add_to_page)(DocumentPage& page) = nullptr;
};

const std::vector<Extension>& extensions();

}  // namespace sojourn
