#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/cli/call.h"
#include "solver/study/plan.h"

namespace sojourn::cli {

/// The flags of `study`, `optimize` and `sensitivity`, as typed.
struct StudyFlags {
  std::optional<std::string> name;
  std::vector<std::string> show;
  std::optional<std::string> distribution;
  std::optional<std::string> tail;
  bool map = false;
  std::optional<std::string> horizontal;
  std::optional<std::string> simulate;
  std::optional<std::string> threshold;
  bool log_x = false;
  bool log_y = false;
  std::optional<std::string> plot;
  bool no_mpi = false;

  std::optional<std::string> minimize;
  std::optional<std::string> maximize;
  std::vector<std::string> constraints;
  bool exhaustive = false;

  std::optional<std::string> change;
};

/// A study, saved or made of flags or both, with its model.
struct Question {
  Model model;
  Study study;
  Request request;
  PlanOptions options;

  [[nodiscard]] bool is_search() const {
    return study.kind == Study::Kind::Minimize || study.kind == Study::Kind::Maximize;
  }
};

/// `kind` is what the command asks unless the flags or a saved study say otherwise. Checks that
/// the outputs can be written.
Question read_question(Call& call, const StudyFlags& flags, Study::Kind kind);

/// Throws the error again, as a wrong call if it is about what the flags say.
[[noreturn]] void blame_flags(const ModelError& error, const Question& question);

/// Writes the figures to the file of --plot, if there is one.
void write_plot(Call& call, const StudyFlags& flags, const Question& question,
                std::vector<Figure> figures);

/// Fails early unless the file of -o, if there is one, can take CSV.
void check_csv_output(const Call& call);

}  // namespace sojourn::cli
