#include "importers/uml/plantuml.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/plantuml_lines.h"
#include "importers/uml/plantuml_parser.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

const PlantUmlDiagram& choose(const std::vector<PlantUmlDiagram>& diagrams, const std::string& file,
                              const std::string& machine) {
  if (machine.empty() && diagrams.size() == 1) return diagrams.front();
  std::vector<std::string> names;
  for (const PlantUmlDiagram& diagram : diagrams) {
    if (!machine.empty() && diagram.name == machine) return diagram;
    names.push_back(diagram.name.empty() ? std::to_string(names.size() + 1) : diagram.name);
  }
  for (std::size_t i = 0; i < diagrams.size(); ++i) {
    if (machine == std::to_string(i + 1)) return diagrams[i];
  }
  if (machine.empty()) {
    throw UsageError(
        fmt::format("`{}` has several machines; choose among {}, with --machine or "
                    "after the file's name in DIAGRAM",
                    file, list_names(names)));
  }
  throw UsageError(
      fmt::format("`{}` has no machine `{}`; it has {}", file, machine, list_names(names)));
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

Statechart read_plantuml(std::string_view text, const std::string& file, const std::string& machine,
                         std::vector<Diagnostic>& warnings) {
  if (text.size() > kMaxPlantUmlBytes) {
    throw ModelError({file}, fmt::format("the diagram is larger than the limit of {} MiB",
                                         kMaxPlantUmlBytes >> 20U));
  }
  const std::string bare = without_block_comments(text, file);
  const std::vector<PlantUmlDiagram> diagrams = split_diagrams(bare, file);
  if (diagrams.empty()) throw ModelError({file}, "the file has no diagram");
  const PlantUmlDiagram& diagram = choose(diagrams, file, machine);
  Statechart chart = build_chart(parse_plantuml(diagram, warnings), warnings);
  if (chart.vertices.empty()) throw ModelError(diagram.where, "the diagram has no states");
  return chart;
}

}  // namespace sojourn::uml
