#pragma once

namespace sojourn {

class Commands;
class DocumentPage;

/// The commands of the Edit and Arrange menus that work on a net's drawing.
void add_drawing_commands(Commands& commands);
/// Makes the page's drawing editable, and gives it its palette, hint and find bar.
void add_drawing_to_page(DocumentPage& page);

}  // namespace sojourn
