#pragma once

#include "app/studio/window/extensions.h"

class QString;

namespace sojourn {

class Page;
struct DocumentSource;

Extension traffic_extension();

/// Whether the file's content is a trace, and no model.
bool is_trace_file(const QString& file);
Page* make_traffic_page(const DocumentSource& source);

}  // namespace sojourn
