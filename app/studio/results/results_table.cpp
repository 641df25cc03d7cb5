#include "app/studio/results/results_table.h"

#include <QHeaderView>
#include <QTableWidget>
#include <QVBoxLayout>

#include "app/studio/results/agreement.h"
#include "app/studio/results/estimate_text.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kMeasureColumn = 0;
constexpr int kValueColumn = 1;
constexpr int kErrorColumn = 2;
constexpr int kSimulatedColumn = 3;
constexpr int kVerdictColumn = 4;

QTableWidgetItem* result_cell(const QString& text, const QIcon& icon = {}) {
  auto* cell = new QTableWidgetItem(icon, text);
  cell->setToolTip(plain_tooltip(text));
  return cell;
}

}  // namespace

ResultsTable::ResultsTable(QWidget* parent)
    : QWidget(parent),
      table_(make_table(tr("Results"),
                        {tr("Measure"), tr("Value"), tr("Error"), tr("Simulation"), tr("Check")})) {
  table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table_->setIconSize({16, 16});
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addWidget(table_);
}

void ResultsTable::start_over(std::size_t rows, bool with_simulation) {
  constexpr int kMostRowsInSight = 7;
  table_->clearContents();
  table_->setRowCount(static_cast<int>(rows));
  table_->setColumnHidden(kSimulatedColumn, !with_simulation);
  table_->setColumnHidden(kVerdictColumn, !with_simulation);
  QHeaderView* header = table_->horizontalHeader();
  header->setSectionResizeMode(with_simulation ? QHeaderView::ResizeToContents
                                               : QHeaderView::Stretch);
  const int row_height = table_->verticalHeader()->defaultSectionSize();
  setFixedHeight(row_height * (std::min(table_->rowCount(), kMostRowsInSight) + 1) + 16);
}

void ResultsTable::show_measures(const std::vector<Definition>& measures) {
  start_over(measures.size(), false);
  for (int row = 0; row < table_->rowCount(); ++row) {
    QTableWidgetItem* name = result_cell(to_qt(measures[row].name));
    name->setToolTip(plain_tooltip(to_qt(measures[row].value.text)));
    table_->setItem(row, kMeasureColumn, name);
    table_->setItem(row, kValueColumn, result_cell("–"));
  }
}

void ResultsTable::show_result(const Result& solved, const std::optional<Result>& simulated) {
  const auto rows_of = [](const Result& result) {
    std::vector<MeasureResult> rows = result.measures;
    for (const auto& [name, estimate] : result.balances)
      rows.push_back({name + " (balance)", estimate});
    return rows;
  };
  const std::vector<MeasureResult> rows = rows_of(solved);
  const std::vector<MeasureResult> checks = simulated ? rows_of(*simulated) : rows;
  start_over(rows.size(), simulated.has_value());
  for (int row = 0; row < table_->rowCount(); ++row) {
    const MeasureResult& measure = rows[row];
    table_->setItem(row, kMeasureColumn, result_cell(to_qt(measure.name)));
    show_estimate(row, measure.estimate);
    if (simulated) show_simulated(row, measure.estimate, checks.at(row).estimate);
  }
}

void ResultsTable::show_estimate(int row, const Estimate& estimate) {
  if (estimate.status == Estimate::Status::NotConverged) {
    table_->setItem(row, kValueColumn, result_cell(tr("not converged"), tone_icon(Tone::Warning)));
    const QString best = value_text(estimate) + " " + error_text(estimate);
    table_->setItem(row, kErrorColumn, result_cell(tr("best: %1").arg(best)));
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    return;
  }
  table_->setItem(row, kValueColumn, result_cell(value_text(estimate)));
  table_->setItem(row, kErrorColumn, result_cell(error_text(estimate)));
}

void ResultsTable::show_simulated(int row, const Estimate& solved, const Estimate& simulated) {
  QString text = value_text(simulated);
  if (simulated.status != Estimate::Status::Unseen) text += " " + error_text(simulated);
  table_->setItem(row, kSimulatedColumn, result_cell(text.trimmed()));

  QTableWidgetItem* verdict = nullptr;
  switch (compare_estimates(solved, simulated)) {
    case Agreement::Agrees:
      verdict = result_cell(tr("agrees"), tone_icon(Tone::Good));
      break;
    case Agreement::Disagrees:
      verdict = result_cell(tr("differs"), tone_icon(Tone::Error));
      break;
    case Agreement::Inconclusive:
      verdict = result_cell(tr("unsure"), tone_icon(Tone::Info));
      verdict->setToolTip(tr("No conflict, but too rough to confirm the value"));
      break;
  }
  table_->setItem(row, kVerdictColumn, verdict);
}

void ResultsTable::mark_stale() {
  QFont struck = table_->font();
  struck.setStrikeOut(true);
  for (int row = 0; row < table_->rowCount(); ++row) {
    for (int column = kValueColumn; column <= kVerdictColumn; ++column) {
      if (QTableWidgetItem* cell = table_->item(row, column)) {
        cell->setFont(struck);
        cell->setFlags(Qt::NoItemFlags);
      }
    }
  }
}

}  // namespace sojourn
