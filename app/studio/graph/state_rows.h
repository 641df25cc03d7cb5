#pragma once

#include <QAbstractTableModel>

#include "app/studio/graph/state_space.h"

namespace sojourn {

/// The rows of the table of states. Their text is made only when it is shown.
class StateRows : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void show_states(std::shared_ptr<const StateSpace> space, std::vector<StateId> states);
  [[nodiscard]] const std::vector<StateId>& states() const { return states_; }

  [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
  [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
  [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
  [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation,
                                    int role) const override;

 private:
  std::shared_ptr<const StateSpace> space_;
  std::vector<StateId> states_;
};

}  // namespace sojourn
