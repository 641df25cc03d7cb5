#include "app/cli/study/question.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "app/cli/picture.h"
#include "app/cli/request.h"
#include "solver/expression/names.h"
#include "solver/study/study_text.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;
using Kind = Study::Kind;

std::string format_of(const std::string& file) {
  std::string format = fs::path(file).extension().string().erase(0, 1);
  for (char& c : format) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return format;
}

void check_plot_output(const Call& call, const std::string& file) {
  const std::string format = format_of(file);
  if (format != "svg" && format != "pdf" && format != "png" && format != "csv")
    throw UsageError(fmt::format("--plot writes .svg, .pdf, .png or .csv, not `{}`", file));
  if (file == call.arguments.output) throw UsageError("-o and --plot need two different files");
  check_output(call, file);
  if (format != "csv") require_studio(call.console);
}

Study saved_study(const Model& model, const std::string& name) {
  const auto found = std::ranges::find(model.studies, name, &Study::name);
  if (found != model.studies.end()) return *found;
  std::vector<std::string> names;
  for (const Study& study : model.studies) names.push_back(study.name);
  throw UsageError(fmt::format(
      "the model has no study `{}`{}", name,
      names.empty() ? "; it has none, so use --vary" : "; it has " + list_names(names)));
}

void take_subjects(const StudyFlags& flags, Study& study) {
  int questions = 0;
  const auto ask = [&](const std::optional<std::string>& text, const char* flag, Kind kind) {
    if (!text) return;
    ++questions;
    study.kind = kind;
    study.subjects = read_formulas(*text, flag);
    if (study.subjects.size() != 1) throw UsageError(fmt::format("{} takes one expression", flag));
  };
  ask(flags.distribution, "--distribution", Kind::Distribution);
  ask(flags.tail, "--tail", Kind::Tail);
  ask(flags.minimize, "--minimize", Kind::Minimize);
  ask(flags.maximize, "--maximize", Kind::Maximize);
  if (questions + (flags.map || !flags.show.empty() ? 1 : 0) > 1) {
    throw UsageError(
        flags.minimize ? "give either --minimize or --maximize"
                       : "--distribution and --tail go with neither each other, --show nor --map");
  }
  if (flags.map) study.kind = Kind::Map;
  if (!flags.show.empty()) study.subjects.clear();
  for (const std::string& text : flags.show) {
    for (Formula& subject : read_formulas(text, "--show"))
      study.subjects.push_back(std::move(subject));
  }
  for (const std::string& text : flags.constraints) {
    const std::vector<Formula> conditions = read_formulas(text, "--subject-to");
    if (conditions.empty())
      throw UsageError("--subject-to needs a condition, such as 'Loss <= 1e-6'");
    study.constraints.insert(study.constraints.end(), conditions.begin(), conditions.end());
  }
}

/// What a flag gives goes before what the study has saved.
void take_options(const Arguments& arguments, const StudyFlags& flags, Question& question) {
  Study& study = question.study;
  if (!arguments.times.empty()) {
    study.time = {};
    for (Study::Variation& variation : study.variations) {
      if (variation.parameter.empty())
        question.options.axes.push_back({"", question.request.times});
    }
  }
  if (!arguments.start.empty()) study.start.clear();
  if (arguments.engine != "auto" && !same_keyword(arguments.engine, study.engine)) {
    study.engine.clear();
    study.tolerance = {};
  }
  if (arguments.tolerance) study.tolerance = {};
  if (arguments.floor) study.floor = {};
  if (flags.simulate)
    study.simulation =
        Formula(formula_of(number("--simulate", *flags.simulate)).text, {"--simulate"});
  if (flags.threshold) study.threshold = formula_of(number("--threshold", *flags.threshold));
  study.log_x = study.log_x || flags.log_x;
  study.log_y = study.log_y || flags.log_y;
  question.options.horizontal = flags.horizontal;
  if (flags.change) question.options.change = number("--change", *flags.change);
  // Whoever sets a parameter wants that value only.
  std::erase_if(study.variations, [&](const Study::Variation& variation) {
    return std::ranges::count(question.request.set, variation.parameter, &Setting::name) > 0;
  });
}

void take_variations(const Arguments& arguments, Question& question) {
  if (!question.is_search() && question.study.kind != Kind::Sensitivity) {
    for (Axis& axis : axes_of(arguments)) question.options.axes.push_back(std::move(axis));
    return;
  }
  std::vector<Study::Variation>& variations = question.study.variations;
  const std::vector<Study::Variation> given = variations_of(arguments);
  std::erase_if(variations, [&](const Study::Variation& saved) {
    return std::ranges::count(given, saved.parameter, &Study::Variation::parameter) > 0;
  });
  variations.insert(variations.end(), given.begin(), given.end());
}

bool spans_many_decades(const Figure& figure) {
  double least = INFINITY;
  double most = 0;
  for (const Figure::Series& series : figure.series) {
    for (const Figure::Sample& sample : series.samples) {
      if (!sample.gap.empty() || sample.is_below_floor) continue;
      least = std::min(least, sample.y);
      most = std::max(most, sample.y);
    }
  }
  return least > 0 && most > 1e4 * least;
}

}  // namespace

void check_csv_output(const Call& call) {
  const std::optional<std::string>& output = call.arguments.output;
  if (!output) return;
  std::error_code ignored;
  if (format_of(*output) != "csv" && !fs::is_other(*output, ignored))
    throw UsageError(fmt::format("-o writes CSV, so `{}` should end in .csv", *output));
  check_output(call, *output);
}

Question read_question(Call& call, const StudyFlags& flags, Kind kind) {
  const Arguments& arguments = call.arguments;
  Question question;
  question.request = request_of(arguments);
  LoadedModel loaded = load(arguments);
  warn(call, loaded.problems);
  question.model = std::move(loaded.model);
  Study& study = question.study;
  study.kind = kind;
  if (flags.name) study = saved_study(question.model, *flags.name);
  if (kind != Kind::Plot && study.kind != kind && !(kind == Kind::Minimize && question.is_search()))
    throw UsageError(
        fmt::format("`{}` asks another kind of question; run it with `sojourn study`", study.name));
  take_subjects(flags, study);
  take_options(arguments, flags, question);
  take_variations(arguments, question);
  if (!flags.name && question.is_search() && (study.subjects.empty() || study.variations.empty()))
    throw UsageError(
        "a search needs --vary, and --minimize or --maximize; or the name of a saved study");
  if (!flags.name && study.kind == Kind::Plot && arguments.vary.empty() &&
      question.request.times.size() < 2) {
    std::vector<std::string> names;
    for (const Study& saved : question.model.studies) names.push_back(saved.name);
    throw UsageError(names.empty() ? "a study needs --vary, as in --vary lambda=0.2:1.4:0.4"
                                   : "use --vary, or name a saved study after the model: it has " +
                                         list_names(names));
  }
  check_csv_output(call);
  if (flags.plot) check_plot_output(call, *flags.plot);
  return question;
}

void blame_flags(const ModelError& error, const Question& question) {
  const std::string_view text = error.what();
  const bool is_in_flag = text.starts_with("--") && !text.starts_with("--measure");
  const bool has_no_place = error.diagnostics().front().where.file.empty();
  if (is_in_flag || (has_no_place && question.study.origin.where.file.empty()))
    throw UsageError(error.what());
  throw error;
}

void write_plot(Call& call, const StudyFlags& flags, const Question& question,
                std::vector<Figure> figures) {
  constexpr std::size_t kMostFigures = 24;
  if (!flags.plot) return;
  const std::string format = format_of(*flags.plot);
  if (format == "csv") return write_output(call, *flags.plot, to_csv(figures));
  if (figures.empty()) throw UsageError("there is no measure to plot; add one with --show");
  if (figures.size() > kMostFigures) {
    figures.resize(kMostFigures);
    warn(call,
         fmt::format("the plot has only the first {} measures; choose with --show", kMostFigures));
  }
  for (Figure& figure : figures) {
    if (!flags.name && question.study.subjects.empty() && spans_many_decades(figure))
      figure.log_y = true;
  }
  write_output(call, *flags.plot, draw_figures(figures, format, call.console));
}

}  // namespace sojourn::cli
