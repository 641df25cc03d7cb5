#include "app/studio/graph/state_rows.h"

#include <utility>

#include "app/studio/results/estimate_text.h"
#include "editor/theme/text.h"

namespace sojourn {

void StateRows::show_states(std::shared_ptr<const StateSpace> space, std::vector<StateId> states) {
  beginResetModel();
  space_ = std::move(space);
  states_ = std::move(states);
  endResetModel();
}

int StateRows::rowCount(const QModelIndex& parent) const {
  return parent.isValid() ? 0 : static_cast<int>(states_.size());
}

int StateRows::columnCount(const QModelIndex& parent) const {
  return parent.isValid() ? 0 : 3;
}

QVariant StateRows::data(const QModelIndex& index, int role) const {
  if (role != Qt::DisplayRole && role != Qt::ToolTipRole) return {};
  const StateId state = states_.at(static_cast<std::size_t>(index.row()));
  QString text;
  if (index.column() == 0) {
    text = shortened(to_qt(space_->describe(state)), 1000);
  } else if (!space_->probabilities.empty()) {
    const Estimate& estimate = space_->probabilities[state];
    // The tolerance is absolute here, so a small probability may have few digits, or none.
    const bool is_rough = estimate.status == Estimate::Status::NotConverged;
    text = index.column() == 2 ? error_text(estimate)
           : is_rough          ? to_qt(format_value(estimate, 0))
                               : value_text(estimate);
  }
  return role == Qt::ToolTipRole ? plain_tooltip(text) : text;
}

QVariant StateRows::headerData(int section, Qt::Orientation orientation, int role) const {
  if (role != Qt::DisplayRole || orientation != Qt::Horizontal) return {};
  return QStringList{tr("State"), tr("Probability"), tr("Error")}.at(section);
}

}  // namespace sojourn
