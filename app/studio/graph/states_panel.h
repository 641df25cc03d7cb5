#pragma once

#include <QPointer>
#include <QWidget>
#include <optional>

#include "app/studio/graph/state_space.h"
#include "editor/jobs/job.h"

class QCheckBox;
class QLabel;
class QLineEdit;
class QTableView;

namespace sojourn {

class Banner;
class DocumentPage;
class GraphView;
class NetOverlay;
class StateRows;

/// The tangible states: a drawing, and a table with their probabilities that can be searched. The
/// chosen state is shown on the net while the panel is in sight.
class StatesPanel : public QWidget {
  Q_OBJECT

 public:
  StatesPanel(DocumentPage& page, NetOverlay& overlay);

  /// Shows the states as soon as they are found, and then solves for their probabilities.
  void explore_states();

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  void lay_out();
  void forget();
  void take(std::shared_ptr<const StateSpace> space);
  void search();
  void choose(StateId state);
  void show_chosen();

  DocumentPage& page_;
  QPointer<NetOverlay> overlay_;
  std::shared_ptr<const StateSpace> space_;
  std::optional<StateId> chosen_;
  Banner* banner_;
  GraphView* drawing_;
  QLineEdit* condition_;
  QCheckBox* likeliest_first_;
  QLabel* count_;
  StateRows* rows_;
  QTableView* table_;
  Job job_{this};
  Job search_job_{this};
};

}  // namespace sojourn
