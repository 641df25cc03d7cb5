#include "importers/format.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <system_error>
#include <utility>

#include "importers/text/encoding.h"
#include "importers/text/file.h"
#include "importers/text/zip.h"
#include "solver/expression/names.h"

namespace sojourn {

namespace fs = std::filesystem;

std::optional<Input> Input::sibling(std::string_view extension) const {
  if (archive != nullptr) {
    const auto* found = archive->find(fs::path(member).replace_extension(extension).string());
    if (found == nullptr) return std::nullopt;
    const std::string title = archive->title(*found);
    return Input{decode_text(archive->read(*found, kMaxModelBytes), title), title, machine, archive,
                 found->name};
  }
  const fs::path path = fs::path(file).replace_extension(extension);
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return std::nullopt;
  return Input{decode_text(read_file(path), path.string()), path, machine, nullptr, {}};
}

std::size_t choose_machine(std::vector<std::string> names, const Input& input,
                           std::string_view noun, LoadedModel& loaded,
                           std::optional<std::size_t> usual) {
  std::map<std::string, int> seen;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty()) names[i] = std::to_string(i + 1);
    if (const int count = ++seen[names[i]]; count > 1) names[i] += fmt::format(" ({})", count);
  }
  const std::string& wanted = input.machine;
  auto index = static_cast<std::size_t>(std::ranges::find(names, wanted) - names.begin());
  for (std::size_t i = 0; i < names.size() && index == names.size(); ++i) {
    if (wanted == std::to_string(i + 1)) index = i;
  }
  if (wanted.empty()) index = names.size() == 1 ? 0 : usual.value_or(names.size());
  if (index < names.size()) {
    loaded.machine = names[index];
    loaded.machines = std::move(names);
    return index;
  }
  const std::string file = input.file.string();
  if (names.empty()) throw ModelError({file}, fmt::format("the file has no {}", noun));
  const std::string message =
      wanted.empty()
          ? fmt::format("`{}` has several {}s; choose among {}, with --machine{}", file, noun,
                        list_names(names),
                        noun == "net" ? "" : " or after the file's name in DIAGRAM")
          : fmt::format("`{}` has no {} `{}`; it has {}", file, noun, wanted, list_names(names));
  throw ChoiceError(message, std::move(names));
}

}  // namespace sojourn
