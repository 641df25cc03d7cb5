#include "app/gallery/gallery.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "importers/text/encoding.h"
#include "importers/text/excerpt.h"
#include "importers/text/file.h"
#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

std::vector<std::string> pieces_of(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  std::istringstream stream{std::string(text)};
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

}  // namespace

std::filesystem::path data_folder() {
  std::error_code ignored;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  return program.parent_path().parent_path() / "share" / "sojourn";
}

std::vector<Example> read_gallery(const std::filesystem::path& folder) {
  const std::string index = folder / "gallery.tsv";
  std::vector<Example> gallery;
  int number = 0;
  for (const std::string& line : pieces_of(decode_text(read_file(index), index), '\n')) {
    ++number;
    if (line.empty() || line.starts_with('#')) continue;
    const std::vector<std::string> fields = pieces_of(line, '\t');
    if (fields.size() != 4) {
      throw ModelError({index, number, 1},
                       "expected a name, a group, a title and a summary, with tabs between them");
    }
    gallery.push_back({fields[0], fields[1], fields[2], fields[3], folder / (fields[0] + ".sjn")});
  }
  return gallery;
}

const Example& example_named(const std::vector<Example>& gallery, std::string_view name) {
  const auto found = std::ranges::find(gallery, name, &Example::name);
  if (found != gallery.end()) return *found;
  std::vector<std::string> names;
  names.reserve(gallery.size());
  for (const Example& example : gallery) names.push_back(example.name);
  const std::string mend = did_you_mean(name, names);
  throw UsageError(fmt::format("there is no example `{}`{}", name,
                               mend.empty() ? "; `sojourn examples` lists them" : mend));
}

std::vector<std::string> description_of(std::string_view model_text) {
  std::vector<std::string> paragraphs;
  bool is_open = false;
  Excerpt rest = Excerpt{model_text, {}}.trimmed();
  // Saving puts this statement first.
  if (rest.accept_word("FORMAT")) {
    rest.take_word();
    rest.accept(";");
  }
  while (rest.text.starts_with('#')) {
    const std::size_t end = std::min(rest.text.find('\n'), rest.text.size());
    const std::string_view line = rest.first(end).from(1).trimmed().text;
    rest.text.remove_prefix(std::min(end + 1, rest.text.size()));
    if (is_open && !line.empty()) paragraphs.back().append(" ").append(line);
    if (!is_open && !line.empty()) paragraphs.emplace_back(line);
    is_open = !line.empty();
  }
  return paragraphs;
}

}  // namespace sojourn
