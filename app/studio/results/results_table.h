#pragma once

#include <QWidget>
#include <optional>

#include "solver/study/analysis.h"

class QTableWidget;

namespace sojourn {

/// Measures with value and error, and beside them those of a simulation.
class ResultsTable : public QWidget {
  Q_OBJECT

 public:
  explicit ResultsTable(QWidget* parent = nullptr);

  /// Lists the measures without values.
  void show_measures(const std::vector<Definition>& measures);
  void show_result(const Result& solved, const std::optional<Result>& simulated);
  /// Strikes out the values, until the next are shown.
  void mark_stale();

 private:
  void show_estimate(int row, const Estimate& estimate);
  void show_simulated(int row, const Estimate& solved, const Estimate& simulated);
  void start_over(std::size_t rows, bool with_simulation);

  QTableWidget* table_;
};

}  // namespace sojourn
