#include "importers/uml/plantuml.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/mermaid_lines.h"
#include "importers/uml/plantuml_activity.h"
#include "importers/uml/plantuml_parser.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

void check_size(const Input& input) {
  if (input.text.size() <= kMaxPlantUmlBytes) return;
  throw ModelError(
      {input.file.string()},
      fmt::format("the diagram is larger than the limit of {} MiB", kMaxPlantUmlBytes >> 20U));
}

Machine read_diagram(const PlantUmlDiagram& diagram) {
  Machine machine;
  try {
    if (!diagram.is_mermaid && is_plantuml_activity(diagram)) {
      read_plantuml_activity(diagram, machine);
    } else {
      machine.chart = build_chart(parse_plantuml(diagram, machine.warnings), machine.warnings);
    }
    if (machine.chart.vertices.empty())
      throw ModelError(diagram.where, "the diagram has no states");
  } catch (const ModelError& error) {
    machine.faults = error.diagnostics();
  }
  machine.chart.name = diagram.name;
  for (const Excerpt& line : diagram.directives) {
    machine.refuse(replace_all(line.text, "\"", ""),
                   "a line for the preprocessor, which `plantuml -preproc` expands", line.where);
  }
  std::map<std::string_view, int> states;
  for (const Statechart::Vertex& vertex : machine.chart.vertices) {
    states.emplace(vertex.name, static_cast<int>(&vertex - machine.chart.vertices.data()));
  }
  for (const PlantUmlDiagram::Note& note : diagram.notes) {
    machine.remarks.push_back({note.text, note.where, true});
    const auto subject = note.subject.empty() ? states.end() : states.find(note.subject);
    machine.chart.comments.push_back({std::string(trim(note.text)),
                                      subject == states.end() ? Statechart::kNone : subject->second,
                                      std::nullopt});
  }
  return machine;
}

LoadedModel read_diagrams(const std::vector<PlantUmlDiagram>& diagrams, const Input& input) {
  std::vector<Machine> machines;
  machines.reserve(diagrams.size());
  for (const PlantUmlDiagram& diagram : diagrams) machines.push_back(read_diagram(diagram));
  return assemble(std::move(machines), input);
}

}  // namespace

bool is_plantuml(std::string_view text) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    Excerpt line = Excerpt{text.substr(0, end), {}}.trimmed();
    if (line.accept("[*]") ? line.accept("-") : line.accept("@") && line.accept_word("startuml")) {
      return true;
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return false;
}

LoadedModel read_plantuml_input(const Input& input) {
  check_size(input);
  const std::string bare = without_block_comments(input.text, input.file.string());
  return read_diagrams(split_diagrams(bare, input.file.string()), input);
}

LoadedModel read_mermaid(const Input& input) {
  check_size(input);
  return read_diagrams(split_mermaid(input.text, input.file.string()), input);
}

Statechart read_plantuml(std::string_view text, const std::string& file, const std::string& machine,
                         std::vector<Diagnostic>& warnings) {
  LoadedModel loaded = read_plantuml_input({std::string(text), file, machine, nullptr, {}});
  warnings = std::move(loaded.problems);
  return std::move(*loaded.model.chart);
}

}  // namespace sojourn::uml
