#pragma once

#include <QListWidget>
#include <vector>

#include "solver/expression/diagnostic.h"

namespace sojourn {

/// Errors and warnings, each with its file, line and column. Hidden while there are none.
class ProblemList : public QListWidget {
  Q_OBJECT

 public:
  explicit ProblemList(QWidget* parent = nullptr);

  void set_problems(const std::vector<Diagnostic>& problems);
};

}  // namespace sojourn
