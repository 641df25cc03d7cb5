#pragma once

#include <QWidget>
#include <map>
#include <optional>

#include "editor/jobs/job.h"
#include "solver/study/analysis.h"

class QCheckBox;
class QLabel;

namespace sojourn {

class ChartOverlay;
class DocumentPage;

/// After a solution, shades each state by its probability, or each action by its mean tokens.
class Shading : public QWidget {
  Q_OBJECT

 public:
  Shading(DocumentPage& page, ChartOverlay& overlay);

 private:
  void compute();
  void forget();
  void refresh();

  DocumentPage& page_;
  ChartOverlay& overlay_;
  QCheckBox* is_wanted_;
  QLabel* legend_;
  std::optional<Request> request_;
  std::optional<std::map<int, Estimate>> figures_;  ///< By vertex.
  Job job_{this};
};

}  // namespace sojourn
