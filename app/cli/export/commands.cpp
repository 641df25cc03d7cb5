#include "app/cli/export/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <utility>

#include "app/cli/model/survey_json.h"
#include "app/cli/model/survey_text.h"
#include "app/cli/picture.h"
#include "app/cli/request.h"
#include "app/cli/terminal.h"
#include "importers/nets/writers.h"
#include "solver/expression/names.h"
#include "solver/study/graph_export.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;

/// What `graph` prints.
struct GraphSummary {
  std::size_t states = 0;
  std::size_t arcs = 0;
  std::size_t deadlocks = 0;
  int concurrent_clocks = 0;
};

Model with_values(Model model, const Settings& set) {
  for (const Setting& setting : set) {
    const auto found = std::ranges::find(model.parameters, setting.name, &Definition::name);
    if (found == model.parameters.end())
      throw UsageError(fmt::format("`{}` is not a CONST, so it cannot be saved", setting.name));
    found->value.text = fmt::format("{}", setting.value);
  }
  return model;
}

/// The model as a .sjn file that works where it is written.
std::string native_text(Model model, const Arguments& arguments) {
  if (std::optional<DiagramLink>& link = model.diagram) {
    std::error_code ignored;
    const auto folder_of = [&](const std::string& file) {
      return fs::absolute(file, ignored).parent_path();
    };
    const fs::path diagram = folder_of(arguments.timing.value_or(arguments.model)) / link->file;
    link->file = fs::proximate(diagram, folder_of(arguments.output.value_or("")), ignored).string();
    if (!arguments.machine.empty()) link->machine = arguments.machine;
  }
  return write_model(model);
}

/// Writes each file whole, or leaves it as it was.
void write_graph(const Call& call, const System& system, const TangibleGraph& states,
                 const Control& control) {
  const fs::path output = call.arguments.output.value_or("");
  const std::span<const GraphFormat> formats = graph_formats_for(output.extension().string());
  for (const GraphFormat& format : formats) {
    const fs::path name =
        &format == formats.data() ? output : fs::path(output).replace_extension(format.extension);
    check_output(call, name.string());
    write_output(call, name.string(), [&](AtomicFile& file) {
      format.write(
          system, states, [&](std::string_view text) { file.write(text); }, control);
      file.commit();
    });
  }
}

/// Whether -o asks for state probabilities. Throws UsageError if it names no format.
bool wants_probabilities(const Arguments& arguments) {
  const std::string extension = fs::path(arguments.output.value_or("")).extension().string();
  if (same_keyword(extension, ".csv")) return true;
  if (arguments.output && graph_formats_for(extension).empty()) {
    throw UsageError(
        fmt::format("cannot tell the format of `{}`; a graph is written to files ending in "
                    "`.dot`, `.mtx` and `.tra`, and its probabilities to `.csv`",
                    *arguments.output));
  }
  if (!arguments.times.empty())
    throw UsageError("--time goes with state probabilities; add -o FILE.csv");
  return false;
}

ExitStatus graph(Call& call) {
  const Arguments& arguments = call.arguments;
  const Request request = request_of(arguments);
  const bool solves = wants_probabilities(arguments);
  const LoadedModel loaded = load(arguments);
  warn(call, loaded.problems);
  if (arguments.output) check_output(call, *arguments.output);
  const std::unique_ptr<System> system =
      compile_system(loaded.model, request.set, MissingTiming::AssumeUnitRate);
  warn(call, system->warnings());
  GraphSummary summary;
  std::optional<Survey> survey;
  {
    ProgressLine progress(call.console);
    const Control control = progress.control();
    const Analysis solved = solves ? solve_states(loaded.model, request, control) : Analysis{};
    for (const std::string& warning : solved.warnings) {
      if (std::ranges::count(call.warnings, warning) == 0) warn(call, warning);
    }
    const std::shared_ptr<const TangibleGraph> found =
        solves ? solved.graph
               : std::make_shared<TangibleGraph>(explore(*system, request.explore, control));
    const TangibleGraph& states = *found;
    summary = {states.size(), states.arcs.size(), states.count_deadlocks(),
               states.concurrent_clocks};
    if (!loaded.model.chart)
      survey = survey_graph(*system, states, kQuickSurvey.seconds, request.explore.start, control);
    if (solves) {
      write_output(call, arguments.output.value_or(""), [&](AtomicFile& file) {
        write_state_probabilities(
            *system, solved, [&](std::string_view text) { file.write(text); }, control);
        file.commit();
      });
    } else {
      write_graph(call, *system, states, control);
    }
  }
  if (arguments.json) {
    call.console.out << text_of({{"states", summary.states},
                                 {"arcs", summary.arcs},
                                 {"deadlocks", summary.deadlocks},
                                 {"concurrent_clocks", summary.concurrent_clocks},
                                 {"warnings", std::exchange(call.warnings, {})},
                                 {"structure", survey ? json_of(*survey, *system) : Json()}});
    return ExitStatus::Done;
  }
  call.console.out << aligned({{"states", std::to_string(summary.states)},
                               {"arcs", std::to_string(summary.arcs)},
                               {"deadlocks", std::to_string(summary.deadlocks)},
                               {"concurrent clocks", std::to_string(summary.concurrent_clocks)}});
  if (survey) call.console.out << to_text(*survey, *system);
  return ExitStatus::Done;
}

ExitStatus convert(Call& call) {
  const Arguments& arguments = call.arguments;
  const std::string output = arguments.output.value_or("");
  std::vector<std::string> known{".sjn", ".svg", ".pdf", ".png", ".tikz", ".tex"};
  for (const nets::NetWriter& writer : nets::kNetWriters) known.emplace_back(writer.extension);
  const auto extension = std::ranges::find_if(known, [&](const std::string& each) {
    return same_keyword(fs::path(output).extension().string(), each);
  });
  if (extension == known.end()) {
    throw UsageError(fmt::format("the extension of `{}` names no format; the formats are {}",
                                 output, list_names(known)));
  }
  const Settings set = request_of(arguments).set;
  const LoadedModel loaded = load(arguments);
  warn(call, loaded.problems);
  // A faulty model may be converted, but a name in --set must exist.
  if (!set.empty()) static_cast<void>(check_model(loaded.model, set));
  check_output(call, output);
  std::string bytes;
  const auto* writer =
      std::ranges::find(nets::kNetWriters, *extension, &nets::NetWriter::extension);
  if (writer != nets::kNetWriters.end()) {
    nets::Written written = writer->write(with_values(loaded.model, set));
    warn(call, written.warnings);
    bytes = std::move(written.text);
  } else if (*extension == ".sjn") {
    bytes = native_text(with_values(loaded.model, set), arguments);
  } else {
    bytes = draw_picture(arguments, set, extension->substr(1), call.console);
  }
  write_output(call, output, bytes);
  if (arguments.json)
    call.console.out << text_of(
        {{"output", output}, {"warnings", std::exchange(call.warnings, {})}});
  return ExitStatus::Done;
}

}  // namespace

std::vector<Command> export_commands(Arguments& into) {
  Command graphing{"graph", "Generate the tangible state graph", solving_flags(into), graph};
  graphing.flags.push_back(
      {"-o,--output", "FILE",
       "Write it as .dot, .mtx or PRISM's .tra, .sta and .lab, or its probabilities as .csv",
       &into.output});
  Command converting{"convert", "Write the model, or a picture of it, to another file",
                     model_flags(into), convert};
  converting.flags.push_back(
      {"OUT", "",
       "A .sjn, .pnml, .PNPRO or TimeNET .xml file, or a picture: .svg, .pdf, .png, .tikz, .tex",
       &into.output, true});
  return {graphing, converting};
}

}  // namespace sojourn::cli
