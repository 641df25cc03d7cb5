#include "app/cli/examples/commands.h"

#include <fmt/core.h>

#include <memory>
#include <ostream>

#include "app/cli/examples/copying.h"
#include "app/cli/json.h"
#include "app/cli/picture.h"
#include "app/cli/terminal.h"
#include "app/gallery/gallery.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;

struct ExampleFlags {
  std::optional<std::string> name;
  std::optional<std::string> folder;
};

Json entry_json(const Example& example) {
  return {{"name", example.name},
          {"group", example.group},
          {"title", example.title},
          {"summary", example.summary},
          {"file", example.file.string()}};
}

std::string gallery_json(const std::vector<Example>& gallery, const fs::path& folder) {
  Json entries = Json::array();
  for (const Example& example : gallery) entries.push_back(entry_json(example));
  return text_of({{"folder", folder.string()}, {"examples", entries}});
}

std::string gallery_text(const std::vector<Example>& gallery, const fs::path& folder) {
  std::vector<std::vector<std::string>> rows;
  std::string group;
  for (const Example& example : gallery) {
    if (example.group != group) {
      if (!rows.empty()) rows.emplace_back();
      group = example.group;
      rows.push_back({group});
    }
    rows.push_back({"  " + example.name, example.title, example.summary});
  }
  return fmt::format(
      "{}\nThe files are in {}\n`sojourn examples NAME` describes one, and tells how to run it.\n",
      aligned(rows), printable(folder.string()));
}

std::string example_json(const Example& example, const Model& model) {
  Json document = entry_json(example);
  document["diagram"] =
      model.diagram ? Json((example.file.parent_path() / model.diagram->file).string()) : Json();
  document["description"] = description_of(model.source.text);
  document["studies"] = Json::array();
  for (const Study& study : model.studies) document["studies"].push_back(study.name);
  return text_of(document);
}

std::string example_text(const Example& example, const Model& model, const Console& console) {
  std::string text = wrapped(example.title);
  for (const std::string& paragraph : description_of(model.source.text))
    text += '\n' + wrapped(paragraph);
  text += fmt::format("\nSolve it:\n  sojourn solve --example {}\n", example.name);
  if (!model.studies.empty()) text += "\nRun a saved study, and add --plot FILE.pdf to draw it:\n";
  for (const Study& study : model.studies) {
    text += fmt::format("  sojourn study --example {} {}\n", example.name,
                        printable(shell_quoted(study.name)));
  }
  std::error_code ignored;
  if (fs::exists(program_beside(console, "sojourn-studio"), ignored))
    text += fmt::format("\nOpen it in the window:\n  sojourn-studio --example {}\n", example.name);
  return text + fmt::format(
                    "\nCopy it into this folder, to change it:\n"
                    "  sojourn examples {} --copy .\n",
                    example.name);
}

/// Gives what is to be printed.
std::string copy_example(const Call& call, const Example& example, const Model& model,
                         const fs::path& folder) {
  if (folder.empty()) throw UsageError("--copy needs a folder; `.` is the current one");
  std::vector<fs::path> names{example.file.filename()};
  if (model.diagram) names.emplace_back(model.diagram->file);
  copy_files(call, names, example.file.parent_path(), folder);
  Json files = Json::array();
  std::string lines;
  for (const fs::path& name : names) {
    files.push_back((folder / name).string());
    lines += printable((folder / name).string()) + '\n';
  }
  return call.arguments.json ? text_of(Json::object({{"files", files}})) : lines;
}

ExitStatus show_examples(const Call& call, const ExampleFlags& flags) {
  const fs::path folder = data_folder() / "examples";
  const std::vector<Example> gallery = read_gallery(folder);
  const bool json = call.arguments.json;
  if (!flags.name) {
    if (flags.folder)
      throw UsageError("--copy needs an example's name, as in `sojourn examples md1k --copy .`");
    call.console.out << (json ? gallery_json(gallery, folder) : gallery_text(gallery, folder));
    return ExitStatus::Done;
  }
  const Example& example = example_named(gallery, *flags.name);
  const Model model = load_model(example.file).model;
  if (flags.folder) {
    call.console.out << copy_example(call, example, model, *flags.folder);
  } else {
    call.console.out << (json ? example_json(example, model)
                              : example_text(example, model, call.console));
  }
  return ExitStatus::Done;
}

}  // namespace

std::vector<Command> example_commands(Arguments& into) {
  const auto flags = std::make_shared<ExampleFlags>();
  return {{"examples",
           "List the examples, or describe or copy one",
           {{"EXAMPLE", "", "Describe this one, with its saved studies", &flags->name},
            {"--copy", "FOLDER", "Copy it there, with its diagram; nothing is overwritten",
             &flags->folder},
            {"--json", "", "Print one JSON document", &into.json}},
           [flags](Call& call) { return show_examples(call, *flags); }}};
}

}  // namespace sojourn::cli
