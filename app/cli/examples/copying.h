#pragma once

#include <filesystem>
#include <vector>

#include "app/cli/call.h"

namespace sojourn::cli {

/// Copies the files of these relative names, and makes the folders that they need. A file that is
/// there with the same content is left alone. Throws ModelError if one with another content is, or
/// if one cannot be written; none is copied then.
void copy_files(const Call& call, const std::vector<std::filesystem::path>& names,
                const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace sojourn::cli
