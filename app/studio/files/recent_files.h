#pragma once

#include <vector>

#include "editor/document/document.h"

namespace sojourn {

/// The files that were last opened or saved and still exist, the latest first.
std::vector<DocumentSource> recent_files();
/// Examples and new nets are not remembered.
void remember_file(const DocumentSource& source);
void forget_recent_files();

}  // namespace sojourn
