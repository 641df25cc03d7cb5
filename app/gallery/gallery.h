#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace sojourn {

/// A model that comes with the programs.
struct Example {
  std::string name;  ///< Its file is NAME.sjn.
  std::string group;
  std::string title;
  std::string summary;  ///< One sentence.
  std::filesystem::path file;
};

/// Holds `examples` and `manual`. It is found from the running program, as ../share/sojourn in an
/// installation and in the build folder alike, so that either can be moved.
std::filesystem::path data_folder();

/// The entries of `gallery.tsv` in this folder, in its order. Throws ModelError if that is missing
/// or faulty.
std::vector<Example> read_gallery(const std::filesystem::path& folder = data_folder() / "examples");

/// Throws UsageError, with the nearest name, if there is none of that name.
const Example& example_named(const std::vector<Example>& gallery, std::string_view name);

/// The comment that a model's text starts with, as paragraphs of one line each.
std::vector<std::string> description_of(std::string_view model_text);

}  // namespace sojourn
