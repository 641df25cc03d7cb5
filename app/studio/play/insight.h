#pragma once

namespace sojourn {

class Commands;
class DocumentPage;

/// The Play menu, and the commands that examine a model.
void add_insight_commands(Commands& commands);
/// The tabs Play, Structure and States, and the results on the net. A diagram gets only States.
void add_insight_panels(DocumentPage& page);

}  // namespace sojourn
