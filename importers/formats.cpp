#include "importers/formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>
#include <utility>

#include "importers/archive.h"
#include "importers/format.h"
#include "importers/native/reader.h"
#include "importers/nets/readers.h"
#include "importers/text/encoding.h"
#include "importers/text/excerpt.h"
#include "importers/text/file.h"
#include "importers/text/zip.h"
#include "importers/uml/finishing.h"
#include "importers/uml/mermaid_lines.h"
#include "importers/uml/plantuml.h"
#include "importers/uml/rhapsody.h"
#include "importers/uml/scxml.h"
#include "importers/uml/staruml.h"
#include "importers/uml/xmi.h"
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

/// The first format that recognises a text reads it.
constexpr std::array kFormats = {
    Format{"XMI", FileKind::Diagram, "*.xmi *.uml *.xml *.mdxml *.emx *.mdzip *.zargo *.zip",
           uml::is_xmi, uml::read_xmi},
    Format{"SCXML", FileKind::Diagram, "*.scxml", uml::is_scxml, uml::read_scxml},
    Format{"Rhapsody", FileKind::Diagram, "*.sbs *.cls *.sbsx *.clsx", uml::is_rhapsody,
           uml::read_rhapsody},
    Format{"StarUML", FileKind::Diagram, "*.mdj *.mfj", uml::is_staruml, uml::read_staruml},
    Format{"Mermaid", FileKind::Diagram, "*.mmd *.mermaid *.md", uml::is_mermaid,
           uml::read_mermaid},
    Format{"PlantUML", FileKind::Diagram, "*.puml *.plantuml *.pu *.wsd *.iuml", uml::is_plantuml,
           uml::read_plantuml_input},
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

const Format* recognise(std::string_view text) {
  const auto* found =
      std::ranges::find_if(kFormats, [&](const Format& each) { return each.recognises(text); });
  return found == kFormats.end() ? nullptr : found;
}

const Format& format_of(const Input& input) {
  if (const Format* format = recognise(input.text)) return *format;
  std::string names;
  for (const Format& format : kFormats) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", format.name);
  }
  throw ModelError({input.file.string()}, "this is not a format that Sojourn reads: " + names);
}

/// The text of the bytes, or the bytes themselves of an archive.
Input input_of(std::string_view bytes, const fs::path& file, std::string machine = {}) {
  constexpr std::size_t kHeader = 32;
  if (bytes.starts_with("SQLite format 3") ||
      bytes.substr(0, kHeader).find("Standard Jet DB") != std::string_view::npos) {
    throw ModelError({file.string()}, "this is a tool's own database; export the diagram as XMI");
  }
  return {is_zip(bytes) ? std::string(bytes) : decode_text(bytes, file.string()),
          file,
          std::move(machine),
          nullptr,
          {}};
}

LoadedModel read_input(const Input& input) {
  ArchiveReading reading;
  if (is_zip(input.text)) {
    reading = read_archive(input, recognise);
  } else {
    reading.format = &format_of(input);
    reading.loaded = reading.format->read(input);
  }
  reading.loaded.format = reading.format->name;
  reading.loaded.kind = reading.format->kind;
  return std::move(reading.loaded);
}

/// Only reading an archive tells what it holds.
bool may_be_diagram(const Input& input) {
  return is_zip(input.text) || format_of(input).kind == FileKind::Diagram;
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
  for (Diagnostic& warning : uml::overridden_timing(timing.model, diagram.model)) {
    timing.problems.push_back(std::move(warning));
  }
  uml::add_stated_timing(timing.model, diagram.model);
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
    diagram = input_of(read_file(file), file, input.machine.empty() ? link.machine : input.machine);
  } catch (const ModelError& error) {
    throw fault(error.what());
  }
  try {
    LoadedModel loaded = may_be_diagram(diagram) ? read_input(diagram) : LoadedModel();
    if (!loaded.model.chart) throw fault(fmt::format("`{}` is not a UML diagram", link.file));
    add_chart(timing, std::move(loaded));
  } catch (const UsageError& error) {
    if (!input.machine.empty()) throw;
    throw fault(fmt::format("`{}`: {}", link.file, error.what()));
  }
}

/// The diagram with its timing, and with the DIAGRAM statement that saving them needs.
LoadedModel with_timing(Input input, const fs::path& timing_file) {
  const auto refuse = [&] {
    return UsageError(fmt::format("a timing file goes with a UML diagram, and `{}` is not one",
                                  input.file.string()));
  };
  if (!may_be_diagram(input)) throw refuse();
  const Input timing_input = input_of(read_file(timing_file), timing_file);
  if (may_be_diagram(timing_input)) {
    throw UsageError(fmt::format("`{}` is a diagram, not a timing file", timing_file.string()));
  }
  LoadedModel timing = read_input(timing_input);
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
    } else if (input.machine.empty()) {
      link.machine = input.machine = own->machine;
    }
  }
  timing.model.diagram = std::move(link);
  LoadedModel diagram = read_input(input);
  if (!diagram.model.chart) throw refuse();
  timing.format = diagram.format;
  timing.kind = diagram.kind;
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
  const Input input = input_of(bytes, file, options.machine);
  if (options.timing) return with_timing(input, *options.timing);
  LoadedModel loaded = read_input(input);
  if (loaded.kind == FileKind::Diagram) {
    loaded.model.diagram = DiagramLink{file.filename().string(), options.machine, {}};
  } else if (const std::optional<DiagramLink> link = loaded.model.diagram) {
    follow_link(loaded, *link, input);
  } else if (!options.machine.empty() && loaded.machines.empty()) {
    throw UsageError(fmt::format("`{}` is a net, and has no machines", file.string()));
  } else if (loaded.kind == FileKind::Native && looks_like_timing(loaded.model)) {
    loaded.problems.push_back(
        {{file.string()},
         "the file has events but no places. If it is the timing of a "
         "diagram, open the diagram with --timing, or add `DIAGRAM \"file\";`",
         Severity::Warning});
  }
  return loaded;
}

std::optional<FileKind> kind_of_file(std::string_view bytes) {
  if (is_zip(bytes)) return FileKind::Diagram;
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
