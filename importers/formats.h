#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

struct LoadOptions {
  std::optional<std::filesystem::path> timing;  ///< A diagram's timing file.
  std::string machine;  ///< Which machine of an export; "" for the only one.
};

struct LoadedModel {
  Model model;
  std::string format;                ///< Such as "Sojourn" or "PlantUML".
  std::vector<Diagnostic> problems;  ///< Warnings about what was assumed or left out.
};

/// Reads a model in any format, recognised by its content, with its diagram or timing file.
/// Throws ModelError if it cannot be read, and UsageError if the options do not suit it.
LoadedModel load_model(const std::filesystem::path& file, const LoadOptions& options = {});

/// As load_model(), for the bytes of a file. `file` names it in messages, and a DIAGRAM statement
/// is looked up beside it.
LoadedModel read_model(std::string_view bytes, const std::filesystem::path& file,
                       const LoadOptions& options = {});

/// The model as a `.sjn` file in UTF-8, keeping all that it can of Model::source.
std::string write_model(const Model& model);

}  // namespace sojourn
