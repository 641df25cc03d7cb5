#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// The model language, a UML diagram, or the net of another tool.
enum class FileKind { Native, Diagram, ForeignNet };

/// A file has several machines or nets, and none of them was chosen.
class ChoiceError : public UsageError {
 public:
  ChoiceError(const std::string& message, std::vector<std::string> choices)
      : UsageError(message), choices_(std::move(choices)) {}

  /// The values that LoadOptions::machine can take.
  [[nodiscard]] const std::vector<std::string>& choices() const { return choices_; }

 private:
  std::vector<std::string> choices_;
};

struct LoadOptions {
  std::optional<std::filesystem::path> timing;  ///< A diagram's timing file.
  std::string machine;  ///< Which machine or net of a file; "" for the only one.
};

struct LoadedModel {
  Model model;
  std::string format;                   ///< Such as "Sojourn" or "PlantUML".
  std::vector<Diagnostic> problems;     ///< Warnings about what was assumed or left out.
  FileKind kind = FileKind::Native;     ///< Of the file that was asked for.
  std::vector<std::string> machines{};  ///< All that the diagram's or net's file offers.
  std::string machine{};                ///< The one of them that was read.
};

/// Reads a model in any format, recognised by its content, with its diagram or timing file.
/// Throws ModelError if it cannot be read, and UsageError if the options do not suit it.
LoadedModel load_model(const std::filesystem::path& file, const LoadOptions& options = {});

/// As load_model(), for the bytes of a file. `file` names it in messages, and a DIAGRAM statement
/// is looked up beside it.
LoadedModel read_model(std::string_view bytes, const std::filesystem::path& file,
                       const LoadOptions& options = {});

/// What the bytes of a file look like; nothing if no format is recognised. It never throws.
std::optional<FileKind> kind_of_file(std::string_view bytes);

/// The usual names of such files, as in "*.puml *.xmi", for a dialog that opens them.
std::string file_patterns(FileKind kind);

/// The model as a `.sjn` file in UTF-8, keeping all that it can of Model::source.
std::string write_model(const Model& model);

}  // namespace sojourn
