#include "app/cli/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <utility>

#include "app/cli/graph_export.h"
#include "app/cli/json.h"
#include "app/cli/picture.h"
#include "app/cli/request.h"
#include "app/cli/survey_text.h"
#include "app/cli/terminal.h"
#include "solver/expression/names.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;
using Outcome = SweepPoint::Outcome;

/// What `check` spends on a net's structure, however large the net.
constexpr SurveyLimits kQuickSurvey{.states = 100'000, .seconds = 0.3};

void warn(Call& call, const std::string& warning) {
  if (std::ranges::find(call.warnings, warning) == call.warnings.end())
    call.warnings.push_back(warning);
}

void warn(Call& call, const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& each : warnings) warn(call, to_string({each.where, each.message}));
}

LoadedModel load(const Arguments& arguments) {
  LoadedModel loaded = load_model(arguments.model, {arguments.timing, arguments.machine});
  const Model& model = loaded.model;
  if (!model.chart && model.places.empty() && model.events.empty() && model.measures.empty()) {
    throw ModelError({arguments.model}, "the file has no place, no transition and no DIAGRAM");
  }
  add_measures(arguments, loaded.model);
  return loaded;
}

/// Writes the file of -o, which an interrupt must not leave half written.
template <typename Write>
void write_output(const Call& call, const Write& write) {
  struct Guard {
    std::atomic<bool>& is_writing;
    ~Guard() { is_writing = false; }
  } const guard{call.console.interrupt.is_writing};
  guard.is_writing = true;
  AtomicFile file(call.arguments.output.value_or(""));
  write(file);
}

/// Fails before the work, not after it, if the file of -o cannot or must not be written.
void check_output(const Call& call) {
  const Arguments& arguments = call.arguments;
  if (!arguments.output) return;
  std::error_code ignored;
  for (const std::string& input : {arguments.model, arguments.timing.value_or("")}) {
    if (!fs::equivalent(input, *arguments.output, ignored)) continue;
    throw UsageError(fmt::format("the output would overwrite `{}`; choose another name", input));
  }
  if (!fs::is_other(*arguments.output, ignored)) write_output(call, [](const AtomicFile&) {});
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe(const Model& model) {
  const std::string parts =
      model.chart ? fmt::format("A state diagram with {}, {}, {}",
                                counted(model.chart->count_states(), "state"),
                                counted(model.chart->count_arrows(), "transition"),
                                counted(model.variables.size(), "variable"))
                  : fmt::format("A net with {}, {}, {}", counted(model.places.size(), "place"),
                                counted(model.events.size(), "transition"),
                                counted(model.arcs.size(), "arc"));
  return fmt::format("{}, {} and {}.\n", parts, counted(model.parameters.size(), "parameter"),
                     counted(model.measures.size(), "measure"));
}

/// The model as a .sjn file that works where it is written, with the values of --set.
std::string native_text(Model model, const Arguments& arguments, const Settings& set) {
  for (const Setting& setting : set) {
    const auto found = std::ranges::find(model.parameters, setting.name, &Definition::name);
    if (found == model.parameters.end())
      throw UsageError(fmt::format("`{}` is not a CONST, so it cannot be saved", setting.name));
    found->value.text = fmt::format("{}", setting.value);
  }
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

/// Gathers the points of `solve` or `study`, and prints them.
class Tabulator {
 public:
  explicit Tabulator(Call& call) : call_(call), request_(request_of(call.arguments)) {
    const std::optional<std::string>& output = call.arguments.output;
    std::error_code ignored;
    if (output && !same_keyword(fs::path(*output).extension().string(), ".csv") &&
        !fs::is_other(*output, ignored)) {
      throw UsageError(fmt::format("-o writes CSV, so `{}` should end in .csv", *output));
    }
    LoadedModel loaded = load(call.arguments);
    warn(call, loaded.problems);
    check_output(call);
    model_ = std::move(loaded.model);
    for (const Definition& measure : model_.measures) report_.measures.push_back(measure.name);
    report_.floor = request_.solve.floor;
  }

  ExitStatus run(const std::vector<Axis>& axes) {
    for (const Axis& axis : axes) report_.varied.push_back(axis.parameter);
    try {
      ProgressLine progress(call_.console);
      solve_all(axes, progress.control());
    } catch (const Cancelled&) {
      if (!report_.rows.empty() && !call_.arguments.json) call_.console.out << to_table(report_);
      throw;
    }
    const ExitStatus status = exit_status();
    // One fault at every point is a fault of the model, and makes no table.
    const bool fails_alike =
        failures_.size() == 1 && std::ranges::none_of(report_.rows, &Row::has_measures);
    if (fails_alike && (axes.empty() || status == ExitStatus::Fault)) {
      complain(call_.console, report_.rows.front().failure);
      return status;
    }
    call_.console.out << (call_.arguments.json ? to_json(report_, std::exchange(call_.warnings, {}))
                                               : to_table(report_));
    call_.console.out.flush();
    for (const std::string& complaint : complaints_) complain(call_.console, complaint);
    if (call_.arguments.output) {
      write_output(call_, [&](AtomicFile& file) {
        file.write(to_csv(report_));
        file.commit();
      });
    }
    return status;
  }

 private:
  void solve_all(const std::vector<Axis>& axes, const Control& control) {
    if (!axes.empty()) {
      sweep(
          model_, request_, axes, [&](const SweepPoint& point) { add(point); }, control);
      return;
    }
    try {
      add({request_.set, Outcome::Solved, {}, analyse(model_, request_, control)});
    } catch (const NotConverged& error) {
      add({request_.set, Outcome::NotConverged, error.what(), error.best()});
    }
  }

  void add(const SweepPoint& point) {
    constexpr std::size_t kMostComplaints = 20;
    report_.add(point, request_.times);
    for (const std::string& warning : point.analysis.warnings) warn(call_, warning);
    if (point.outcome == Outcome::Solved || failures_.size() == kMostComplaints) return;
    if (!failures_.insert(point.failure).second) return;
    std::string where;
    for (std::size_t i = point.set.size() - report_.varied.size(); i < point.set.size(); ++i) {
      where += fmt::format("{}{} = {}", where.empty() ? "" : ", ", point.set[i].name,
                           point.set[i].value);
    }
    complaints_.push_back(point.failure + (where.empty() ? "" : " (at " + where + ")"));
  }

  [[nodiscard]] ExitStatus exit_status() const {
    if (std::ranges::count(report_.rows, Outcome::Faulty, &Row::outcome) > 0)
      return ExitStatus::Fault;
    return failures_.empty() ? ExitStatus::Done : ExitStatus::Limit;
  }

  Call& call_;
  Request request_;
  Model model_;
  Report report_;
  std::set<std::string> failures_;
  std::vector<std::string> complaints_;
};

}  // namespace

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
    call.console.out << to_json(loaded, {net.get(), survey ? &*survey : nullptr});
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
  return status;
}

ExitStatus graph(Call& call) {
  const Arguments& arguments = call.arguments;
  const Request request = request_of(arguments);
  const GraphWriter write = arguments.output ? graph_writer_for(*arguments.output) : nullptr;
  const LoadedModel loaded = load(arguments);
  warn(call, loaded.problems);
  check_output(call);
  const std::unique_ptr<System> system =
      compile_system(loaded.model, request.set, MissingTiming::AssumeUnitRate);
  warn(call, system->warnings());
  GraphSummary summary;
  std::optional<Survey> survey;
  {
    ProgressLine progress(call.console);
    const Control control = progress.control();
    const TangibleGraph states = explore(*system, request.explore, control);
    summary = {states.size(), states.arcs.size(), states.count_deadlocks(),
               states.concurrent_clocks};
    if (!loaded.model.chart)
      survey = survey_graph(*system, states, kQuickSurvey.seconds, request.explore.start, control);
    if (write != nullptr) {
      write_output(call, [&](AtomicFile& file) {
        write(*system, states, file, control);
        file.commit();
      });
    }
  }
  if (arguments.json) {
    call.console.out << to_json(summary, {system.get(), survey ? &*survey : nullptr},
                                std::exchange(call.warnings, {}));
    return ExitStatus::Done;
  }
  call.console.out << aligned({{"states", std::to_string(summary.states)},
                               {"arcs", std::to_string(summary.arcs)},
                               {"deadlocks", std::to_string(summary.deadlocks)},
                               {"concurrent clocks", std::to_string(summary.concurrent_clocks)}});
  if (survey) call.console.out << to_text(*survey, *system);
  return ExitStatus::Done;
}

ExitStatus solve(Call& call) {
  return Tabulator(call).run({});
}

ExitStatus study(Call& call) {
  const std::vector<Axis> axes = axes_of(call.arguments);
  return Tabulator(call).run(axes);
}

ExitStatus convert(Call& call) {
  const Arguments& arguments = call.arguments;
  const std::string output = arguments.output.value_or("");
  const std::vector<std::string> known{".sjn", ".svg", ".pdf", ".png", ".tikz", ".tex"};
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
  check_output(call);
  const std::string bytes = *extension == ".sjn"
                                ? native_text(loaded.model, arguments, set)
                                : draw_picture(arguments, set, extension->substr(1), call.console);
  write_output(call, [&](AtomicFile& file) {
    file.write(bytes);
    file.commit();
  });
  if (arguments.json) call.console.out << to_json(output, std::exchange(call.warnings, {}));
  return ExitStatus::Done;
}

}  // namespace sojourn::cli
