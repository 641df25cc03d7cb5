#pragma once

#include <string>
#include <string_view>

#include "importers/native/document.h"

namespace sojourn::native {

/// Reads UTF-8 text in the model language, without following its DIAGRAM statement. Names and
/// drafts are not checked: compiling does that. Throws ModelError with all syntax errors.
Document read_document(std::string_view text, const std::string& file);

}  // namespace sojourn::native
