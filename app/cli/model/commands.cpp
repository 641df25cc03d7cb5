#include "app/cli/model/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/model/survey_json.h"
#include "app/cli/model/survey_text.h"
#include "app/cli/model/timing_template.h"
#include "app/cli/request.h"
#include "app/cli/terminal.h"

namespace sojourn::cli {
namespace {

Json problem_json(const Diagnostic& problem) {
  Json object;
  object["severity"] = problem.severity == Severity::Error ? "error" : "warning";
  object["file"] = text_or_null(problem.where.file);
  object["line"] = problem.where.line > 0 ? Json(problem.where.line) : Json();
  object["column"] = problem.where.column > 0 ? Json(problem.where.column) : Json();
  object["message"] = problem.message;
  return object;
}

bool is_activity(const Model& model) {
  return model.chart && model.chart->kind == Statechart::Kind::Activity;
}

std::string to_json(const LoadedModel& loaded, Json structure) {
  const Model& model = loaded.model;
  Json document;
  document["kind"] = !model.chart ? "net" : (is_activity(model) ? "activity" : "state");
  document["format"] = loaded.format;
  if (model.chart) {
    document["states"] = model.chart->count_states();
    document["transitions"] = model.chart->count_arrows();
  } else {
    document["places"] = model.places.size();
    document["transitions"] = model.events.size();
    document["arcs"] = model.arcs.size();
  }
  document["problems"] = Json::array();
  for (const Diagnostic& problem : loaded.problems)
    document["problems"].push_back(problem_json(problem));
  document["structure"] = std::move(structure);
  return text_of(document);
}

std::string describe(const Model& model) {
  const std::string parts =
      model.chart
          ? fmt::format(
                "{} diagram with {}, {}, {}", is_activity(model) ? "An activity" : "A state",
                counted(model.chart->count_states(), is_activity(model) ? "node" : "state"),
                counted(model.chart->count_arrows(), is_activity(model) ? "flow" : "transition"),
                counted(model.variables.size(), "variable"))
          : fmt::format("A net with {}, {}, {}", counted(model.places.size(), "place"),
                        counted(model.events.size(), "transition"),
                        counted(model.arcs.size(), "arc"));
  return fmt::format("{}, {} and {}.\n", parts, counted(model.parameters.size(), "parameter"),
                     counted(model.measures.size(), "measure"));
}

ExitStatus check(Call& call) {
  const Settings set = request_of(call.arguments).set;
  LoadedModel loaded = load(call.arguments);
  const std::vector<Diagnostic> found = check_model(loaded.model, set);
  loaded.problems.insert(loaded.problems.begin(), found.begin(), found.end());
  std::unique_ptr<System> net;
  std::optional<Survey> survey;
  if (!loaded.model.chart &&
      std::ranges::count(found, Severity::Error, &Diagnostic::severity) == 0) {
    net = compile_system(loaded.model, set);
    survey = survey_net(*net, kQuickSurvey, {}, ProgressLine(call.console).control());
    // Whether the search gets that far depends on its limits, so this cannot decide the status.
    if (const std::optional<Diagnostic>& fault = survey->fault)
      loaded.problems.push_back({fault->where, fault->message, Severity::Warning});
  }
  if (call.arguments.json) {
    call.console.out << to_json(loaded, survey ? json_of(*survey, *net) : Json());
  } else {
    call.console.out << describe(loaded.model)
                     << (loaded.problems.empty() ? "No problems found.\n" : "")
                     << (survey ? to_text(*survey, *net) : "");
  }
  call.console.out.flush();
  ExitStatus status = ExitStatus::Done;
  for (const Diagnostic& problem : loaded.problems) {
    const bool is_error = problem.severity == Severity::Error;
    if (is_error) status = ExitStatus::Fault;
    if (is_error || !call.arguments.json) complain(call.console, to_string(problem));
  }
  if (status == ExitStatus::Fault && loaded.kind == FileKind::Diagram && !call.arguments.timing)
    complain(call.console,
             "`sojourn check --template` writes a timing with a default for each element");
  return status;
}

}  // namespace

std::vector<Command> model_commands(Arguments& into) {
  const auto wants_template = std::make_shared<bool>(false);
  std::vector<Flag> flags = model_flags(into);
  flags.push_back({"--template", "",
                   "Print a diagram's timing, with a default for all that it lacks",
                   wants_template.get()});
  flags.push_back({"-o,--output", "FILE", "Write the --template to this file", &into.output});
  return {{"check", "Describe the model, its structure and its faults", flags,
           [wants_template](Call& call) {
             if (*wants_template) return write_template(call);
             if (call.arguments.output) throw UsageError("-o goes with --template");
             return check(call);
           }}};
}

}  // namespace sojourn::cli
