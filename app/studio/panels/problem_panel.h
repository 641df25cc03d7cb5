#pragma once

#include <QTimer>

#include "app/studio/widgets/problem_list.h"
#include "editor/document/document_file.h"
#include "editor/document/problems.h"
#include "editor/jobs/job.h"

namespace sojourn {

/// Checks a document in the background as it changes, and lists what is found.
class ProblemPanel : public ProblemList {
  Q_OBJECT

 public:
  ProblemPanel(const Document& document, const DocumentFile& file, QWidget* parent = nullptr);

  /// Checks again, now and from now on with these overrides.
  void set_settings(Settings settings);
  /// What the last solution found.
  void set_solve_problems(std::vector<Diagnostic> problems);
  [[nodiscard]] const std::vector<Finding>& problems() const { return listed_; }

 Q_SIGNALS:
  void listed();
  void chosen(const sojourn::Finding& problem);

 private:
  void check();
  void list();

  const Document& document_;
  const DocumentFile& file_;
  std::shared_ptr<const Model> imported_;
  Settings settings_;
  ProblemReport report_;
  std::vector<Diagnostic> solve_problems_;
  std::shared_ptr<const Model> solved_;
  std::vector<Finding> listed_;
  QTimer pause_;  ///< Moving nodes may add lines to the text, but a drag is not worth a check.
  Job job_{this};
};

}  // namespace sojourn
