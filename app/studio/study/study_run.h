#pragma once

#include <QObject>
#include <QStringList>
#include <memory>
#include <optional>
#include <vector>

#include "editor/jobs/job.h"
#include "solver/study/optimize.h"
#include "solver/study/study_memory.h"

namespace sojourn {

/// Answers one study after another in a job, and holds what has come of the latest.
class StudyRun : public QObject {
  Q_OBJECT

 public:
  explicit StudyRun(Job& job) : job_(job) {}

  void start(std::shared_ptr<const Model> model, const Study& study, const Request& request);
  void forget();

  [[nodiscard]] const Study& study() const { return study_; }
  /// Null unless a search has ended.
  [[nodiscard]] const Optimum* optimum() const { return optimum_.get(); }
  /// None until the points are planned or a search has ended.
  [[nodiscard]] std::vector<Figure> figures() const;
  /// Such as "31 points · GSSMC".
  [[nodiscard]] QString caption() const;
  [[nodiscard]] QStringList warnings() const;

 Q_SIGNALS:
  void advanced();

 private:
  Job& job_;
  std::shared_ptr<StudyMemory> memory_ = std::make_shared<StudyMemory>();
  Study study_;
  std::shared_ptr<const Plan> plan_;
  PlanResults results_;
  std::shared_ptr<const Optimum> optimum_;
};

/// A line for each stretch of neighbouring samples that lack a value for one reason.
QStringList gaps_in(const Figure& figure);

}  // namespace sojourn
