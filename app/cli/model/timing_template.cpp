#include "app/cli/model/timing_template.h"

#include <ostream>

#include "app/cli/json.h"
#include "app/cli/request.h"
#include "app/cli/terminal.h"
#include "solver/statespace/chart/defaults.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPreface =
    "# The timing of a diagram. Its numbers are defaults: put in your own. Time is in seconds.\n"
    "#   EXP name rate;   DET name delay;   GEN name uniform(a, b);   IMM name weight;\n"
    "#   BIND \"Source -> Target\" PROB 0.3;   BIND \"[guard]\" GUARD n > 0;   BIND \"/ action\" "
    "DO "
    "\"n++\";\n"
    "# IGNORE makes a guard hold, an action do nothing, and a trigger never occur.\n\n";

/// DIAGRAM names its file relative to the timing; in full, if there is no telling where that goes.
void relink(Model& model, const Arguments& arguments) {
  if (!model.diagram) return;
  std::error_code ignored;
  const fs::path own = arguments.timing.value_or(arguments.model);
  const fs::path diagram = fs::absolute(own, ignored).parent_path() / model.diagram->file;
  const fs::path link =
      arguments.output
          ? fs::proximate(diagram, fs::absolute(*arguments.output, ignored).parent_path(), ignored)
          : diagram.lexically_normal();
  model.diagram->file = link.generic_string();
}

}  // namespace

ExitStatus write_template(Call& call) {
  const Arguments& arguments = call.arguments;
  const LoadedModel loaded = load(arguments);
  if (!loaded.model.chart) throw UsageError("--template is for a UML diagram, and this is a net");
  if (arguments.output) check_output(call, *arguments.output);
  Model model = chart::with_defaults(loaded.model);
  if (model.diagram && model.diagram->machine.empty() && loaded.machines.size() > 1)
    model.diagram->machine = loaded.machine;
  relink(model, arguments);
  const std::string text =
      std::string(model.source.text.empty() ? kPreface : "") + write_model(model);
  if (arguments.output) write_output(call, *arguments.output, text);
  if (arguments.json) {
    Json document;
    document["template"] = text;
    call.console.out << text_of(document);
  } else if (!arguments.output) {
    call.console.out << text;
  }
  call.console.out.flush();

  std::vector<Diagnostic> problems = check_model(model, request_of(arguments).set);
  problems.insert(problems.end(), loaded.problems.begin(), loaded.problems.end());
  ExitStatus status = ExitStatus::Done;
  for (const Diagnostic& problem : problems) {
    if (problem.severity == Severity::Error) status = ExitStatus::Fault;
    complain(call.console, to_string(problem));
  }
  return status;
}

}  // namespace sojourn::cli
