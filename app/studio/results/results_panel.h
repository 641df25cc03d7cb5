#pragma once

#include <QWidget>
#include <optional>

#include "app/studio/results/attempt.h"
#include "editor/document/document.h"
#include "editor/jobs/job.h"

class QLabel;

namespace sojourn {

class Banner;
class InputsPanel;
class ResultsTable;

/// Solves the document for the inputs, and says what came out, from which engine, and whether it
/// can be trusted.
class ResultsPanel : public QWidget {
  Q_OBJECT

 public:
  ResultsPanel(const Document& document, const InputsPanel& inputs, QWidget* parent = nullptr);

  void solve();
  /// Solves numerically, unless that result is at hand, then simulates and compares.
  void check_by_simulation();
  [[nodiscard]] Job& job() { return job_; }

 Q_SIGNALS:
  /// What the last solution found wrong or doubtful in the model; empty when a new one starts.
  void problems_found(const std::vector<sojourn::Diagnostic>& problems);

  /// A solution for the present inputs has come out.
  void solved(const sojourn::Request& request, double seconds);
  void results_forgotten();

 private:
  /// Runs on the job's thread.
  void solve_for(const Model& model, const Request& request, const Job::Context& context);
  std::optional<Request> read_request();
  void forget_results();
  void refresh();
  void show_verdict();
  void show_failure(const Failure& failure);

  const Document& document_;
  const InputsPanel& inputs_;
  std::optional<Attempt> solved_;
  std::optional<Attempt> simulated_;
  bool stale_ = false;  ///< The inputs have changed since the last run began.
  ResultsTable* table_;
  Banner* banner_;
  QLabel* provenance_;
  Job job_{this};
};

}  // namespace sojourn
