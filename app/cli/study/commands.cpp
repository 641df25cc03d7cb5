#include "app/cli/study/commands.h"

#include <cmath>
#include <memory>
#include <ostream>
#include <utility>

#include "app/cli/study/report.h"
#include "app/cli/study/tabulation.h"
#include "app/cli/terminal.h"
#include "solver/study/optimize.h"

namespace sojourn::cli {
namespace {

ExitStatus run_search(Call& call, const StudyFlags& flags, const Question& question) {
  Optimum optimum;
  try {
    ProgressLine progress(call.console);
    optimum = optimize(question.model, question.study, question.request, progress.control(),
                       flags.exhaustive ? INFINITY : kProofSeconds);
  } catch (const ModelError& error) {
    blame_flags(error, question);
  }
  const bool has_answer = optimum.outcome != Optimum::Outcome::Infeasible;
  const bool is_sure = has_answer && optimum.outcome != Optimum::Outcome::Doubtful;
  Report report(question.model, question.request);
  if (has_answer) report.add(optimum.point, question.request.times);
  for (const std::string& warning : optimum.point.analysis.warnings) warn(call, warning);
  for (const std::string& warning : optimum.warnings) warn(call, warning);
  if (call.arguments.json) {
    if (!is_sure) warn(call, optimum.summary);
    call.console.out << to_json(report, std::exchange(call.warnings, {}), optimum);
  } else if (has_answer) {
    call.console.out << optimum_text(optimum, report);
  }
  call.console.out.flush();
  if (!is_sure) complain(call.console, optimum.summary);
  complain(call.console, optimum.point.failure);
  if (call.arguments.output && has_answer)
    write_output(call, *call.arguments.output, to_csv(report));
  write_plot(call, flags, question, figures_of(optimum, question.study));
  if (has_answer && optimum.point.outcome == SweepPoint::Outcome::Faulty) return ExitStatus::Fault;
  return is_sure && optimum.point.outcome == SweepPoint::Outcome::Solved ? ExitStatus::Done
                                                                         : ExitStatus::Limit;
}

ExitStatus ask(Call& call, const StudyFlags& flags, Study::Kind kind) {
  Ranks ranks(call, !flags.no_mpi);
  if (!ranks.is_leader()) {
    ranks.follow([&] {
      // The outputs are the leader's.
      Arguments arguments = call.arguments;
      arguments.output.reset();
      StudyFlags own = flags;
      own.plot.reset();
      Call quiet{arguments, call.console, {}};
      return plan_for(quiet, read_question(quiet, own, kind), {});
    });
    return ExitStatus::Done;
  }
  const Question question = read_question(call, flags, kind);
  return question.is_search() ? run_search(call, flags, question)
                              : run_points(call, flags, question, ranks);
}

}  // namespace

std::vector<Command> study_commands(Arguments& into) {
  Command solving{"solve", "Compute the measures in steady state or at given times",
                  solving_flags(into), run_solve};
  solving.flags.push_back(
      {"-o,--output", "FILE.csv", "Write the results as CSV too", &into.output});

  const auto flags = std::make_shared<StudyFlags>();
  const auto command = [&](const char* name, const char* help, Study::Kind kind,
                           const std::vector<Flag>& own) {
    Command made{name, help, solving.flags,
                 [flags, kind](Call& call) { return ask(call, *flags, kind); }};
    made.flags.push_back(
        {"STUDY", "", "The name of a study that is saved in the model", &flags->name});
    made.flags.insert(made.flags.end(), own.begin(), own.end());
    made.flags.insert(
        made.flags.end(),
        {{"--plot", "FILE",
          "Draw the results as .svg, .pdf or .png, or list a plot's points as .csv", &flags->plot},
         {"--log-y", "", "Plot the measures on a logarithmic scale", &flags->log_y},
         {"--no-mpi", "", "Under mpirun or srun, let each process do a study of its own",
          &flags->no_mpi}});
    return made;
  };
  return {solving,
          command("study", "Solve for many values of the parameters, or run a saved study",
                  Study::Kind::Plot,
                  {{"--vary", "NAME=VALUES",
                    "FROM:TO[:STEP], 'FROM:TO points N [log]' or a list with commas; the last "
                    "--vary changes fastest",
                    &into.vary},
                   {"--show", "EXPR", "Only these measures, on one pair of axes", &flags->show},
                   {"--map", "", "Plot a heat map over two varied things", &flags->map},
                   {"--distribution", "EXPR",
                    "The probability of each value of a place or variable", &flags->distribution},
                   {"--tail", "EXPR", "The probability that it exceeds each value", &flags->tail},
                   {"--against", "NAME",
                    "What runs along the horizontal axis (default: what has the most values)",
                    &flags->horizontal},
                   {"--simulate", "R", "Also simulate some of the points, to this tolerance",
                    &flags->simulate},
                   {"--threshold", "Y", "Plot a line at this value", &flags->threshold},
                   {"--log-x", "", "Give the plot a logarithmic horizontal axis", &flags->log_x}}),
          command("optimize", "Find the best values of parameters under constraints",
                  Study::Kind::Minimize,
                  {{"--vary", "NAME=VALUES",
                    "FROM:TO for whole numbers where the model counts with the parameter, else for "
                    "real ones; FROM:TO:STEP or a list for just those",
                    &into.vary},
                   {"--minimize", "EXPR", "A parameter, a measure or an expression of both",
                    &flags->minimize},
                   {"--maximize", "EXPR", "Likewise", &flags->maximize},
                   {"--subject-to", "CONDITION", "Such as 'Loss <= 1e-6'; all must hold",
                    &flags->constraints},
                   {"--exhaustive", "",
                    "Try every whole or listed value that could be better, however long it takes",
                    &flags->exhaustive}}),
          command("sensitivity", "Rank the parameters by their effect on the measures",
                  Study::Kind::Sensitivity,
                  {{"--show", "EXPR", "Only these measures", &flags->show},
                   {"--change", "SHARE",
                    "How far each parameter is lowered and raised (default 0.1)", &flags->change},
                   {"--vary", "NAME=LOW:HIGH", "Move only these parameters, to these values",
                    &into.vary}})};
}

}  // namespace sojourn::cli
