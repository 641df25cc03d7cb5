#include "importers/formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>
#include <utility>

#include "importers/format.h"
#include "importers/native/reader.h"
#include "importers/nets/readers.h"
#include "importers/text/encoding.h"
#include "importers/text/excerpt.h"
#include "importers/text/file.h"
#include "importers/uml/plantuml.h"
#include "solver/expression/fault_list.h"

namespace sojourn {
namespace {

namespace fs = std::filesystem;

/// Anything but XML and JSON, so that a faulty first statement gets its own message.
bool may_be_native(std::string_view text) {
  const std::string_view start = Excerpt{text, {}}.trimmed().text;
  return !start.starts_with('<') && !start.starts_with('{');
}

LoadedModel read_native(const Input& input) {
  native::Document document = native::read_document(input.text, input.file.string());
  return {std::move(document.model), {}, std::move(document.warnings)};
}

LoadedModel read_plantuml(const Input& input) {
  LoadedModel loaded;
  loaded.model.chart =
      uml::read_plantuml(input.text, input.file.string(), input.machine, loaded.problems);
  return loaded;
}

/// The first format that recognises a text reads it.
constexpr std::array kFormats = {
    Format{"PlantUML", FileKind::Diagram, "*.puml *.plantuml *.pu", uml::is_plantuml,
           read_plantuml},
    Format{"GreatSPN", FileKind::ForeignNet, "*.PNPRO *.pnpro", nets::is_pnpro, nets::read_pnpro},
    Format{"GreatSPN .net", FileKind::ForeignNet, "*.net", nets::is_greatspn_net,
           nets::read_greatspn_net},
    Format{"TimeNET", FileKind::ForeignNet, "*.xml", nets::is_timenet, nets::read_timenet},
    Format{"TimeNET .TN", FileKind::ForeignNet, "*.TN *.tn", nets::is_timenet_text,
           nets::read_timenet_text},
    Format{"ORIS", FileKind::ForeignNet, "*.xpn", nets::is_oris, nets::read_oris},
    Format{"PIPE", FileKind::ForeignNet, "*.xml", nets::is_pipe, nets::read_pnml},
    Format{"PNML", FileKind::ForeignNet, "*.pnml", nets::is_pnml, nets::read_pnml},
    Format{"Sojourn", FileKind::Native, "*.sjn", may_be_native, read_native},
};

const Format& format_of(const Input& input) {
  std::string names;
  for (const Format& format : kFormats) {
    if (format.recognises(input.text)) return format;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", format.name);
  }
  throw ModelError({input.file.string()}, "this is not a format that Sojourn reads: " + names);
}

Input open(const fs::path& file, std::string machine = {}) {
  return {decode_text(read_file(file), file.string()), file, std::move(machine), nullptr, {}};
}

void refuse_net_in_timing(const Model& timing) {
  FaultList faults;
  if (!timing.places.empty()) {
    faults.add({timing.places.front().origin.where,
                "the timing of a diagram has no PLACE; count with a VAR instead"});
  }
  if (!timing.arcs.empty()) {
    faults.add({timing.arcs.front().origin.where,
                "the timing of a diagram has no ARC; draw the transition in the diagram"});
  }
  faults.throw_if_any();
}

void add_chart(LoadedModel& timing, LoadedModel diagram) {
  refuse_net_in_timing(timing.model);
  timing.model.chart = std::move(diagram.model.chart);
  timing.machines = std::move(diagram.machines);
  timing.machine = std::move(diagram.machine);
  timing.problems.insert(timing.problems.end(), diagram.problems.begin(), diagram.problems.end());
}

void follow_link(LoadedModel& timing, const DiagramLink& link, const Input& input) {
  std::error_code ignored;
  std::string name = link.file;
  // A file written on Windows may have backslashes between its folders.
  if (!fs::exists(input.file.parent_path() / name, ignored)) std::ranges::replace(name, '\\', '/');
  const fs::path file = input.file.parent_path() / name;
  const auto fault = [&](const std::string& what) {
    return ModelError(link.origin.where, "DIAGRAM " + what);
  };
  if (fs::equivalent(file, input.file, ignored)) {
    throw fault("names this file itself; it should name the UML diagram");
  }
  if (fs::is_other(file, ignored)) throw fault(fmt::format("`{}` is not a plain file", link.file));
  Input diagram;
  try {
    diagram = open(file, input.machine.empty() ? link.machine : input.machine);
  } catch (const ModelError& error) {
    throw fault(error.what());
  }
  const Format& format = format_of(diagram);
  if (format.kind != FileKind::Diagram)
    throw fault(fmt::format("`{}` is not a UML diagram", link.file));
  try {
    add_chart(timing, format.read(diagram));
  } catch (const UsageError& error) {
    if (!input.machine.empty()) throw;
    throw fault(fmt::format("`{}`: {}", link.file, error.what()));
  }
}

/// The diagram with its timing, and with the DIAGRAM statement that saving them needs.
LoadedModel with_timing(LoadedModel diagram, const Input& input, const fs::path& timing_file) {
  const Input timing_input = open(timing_file);
  const Format& format = format_of(timing_input);
  if (format.kind == FileKind::Diagram) {
    throw UsageError(fmt::format("`{}` is a diagram, not a timing file", timing_file.string()));
  }
  LoadedModel timing = format.read(timing_input);
  std::error_code ignored;
  const fs::path folder = fs::absolute(timing_file, ignored).parent_path();
  DiagramLink link{fs::proximate(input.file, folder, ignored).string(), input.machine, {}};
  if (const std::optional<DiagramLink>& own = timing.model.diagram) {
    link.origin = own->origin;
    if (!fs::equivalent(folder / own->file, input.file, ignored)) {
      timing.problems.push_back({own->origin.where,
                                 fmt::format("this is the timing of `{}`, but is used for `{}`",
                                             own->file, input.file.string()),
                                 Severity::Warning});
    }
  }
  timing.model.diagram = std::move(link);
  add_chart(timing, std::move(diagram));
  return timing;
}

/// A drawing of transitions alone is an unfinished net, which must open.
bool looks_like_timing(const Model& model) {
  return model.places.empty() && model.arcs.empty() && !model.events.empty() &&
         std::ranges::none_of(model.events, [](const Event& e) { return e.placement.has_value(); });
}

}  // namespace

LoadedModel load_model(const fs::path& file, const LoadOptions& options) {
  const std::string bytes = read_file(file);
  if (bytes.find_first_not_of(" \t\r\n") == std::string::npos) {
    throw ModelError({file.string()}, "the file is empty");
  }
  return read_model(bytes, file, options);
}

LoadedModel read_model(std::string_view bytes, const fs::path& file, const LoadOptions& options) {
  const Input input{decode_text(bytes, file.string()), file, options.machine, nullptr, {}};
  const Format& format = format_of(input);
  if (options.timing && format.kind != FileKind::Diagram) {
    throw UsageError(
        fmt::format("a timing file goes with a UML diagram, and `{}` is not one", file.string()));
  }
  LoadedModel loaded = format.read(input);
  if (options.timing) {
    loaded = with_timing(std::move(loaded), input, *options.timing);
  } else if (format.kind == FileKind::Diagram) {
    loaded.model.diagram = DiagramLink{file.filename().string(), options.machine, {}};
  } else if (const std::optional<DiagramLink> link = loaded.model.diagram) {
    follow_link(loaded, *link, input);
  } else if (!options.machine.empty() && loaded.machines.empty()) {
    throw UsageError(fmt::format("`{}` is a net, and has no machines", file.string()));
  } else if (format.kind == FileKind::Native && looks_like_timing(loaded.model)) {
    loaded.problems.push_back(
        {{file.string()},
         "the file has events but no places. If it is the timing of a "
         "diagram, open the diagram with --timing, or add `DIAGRAM \"file\";`",
         Severity::Warning});
  }
  loaded.format = format.name;
  loaded.kind = format.kind;
  return loaded;
}

std::optional<FileKind> kind_of_file(std::string_view bytes) {
  try {
    return format_of({decode_text(bytes, {}), {}, {}, nullptr, {}}).kind;
  } catch (const ModelError&) {
    return std::nullopt;
  }
}

std::string file_patterns(FileKind kind) {
  std::string patterns;
  for (const Format& format : kFormats) {
    if (format.kind != kind) continue;
    patterns.append(patterns.empty() ? "" : " ").append(format.patterns);
  }
  return patterns;
}

}  // namespace sojourn
