#pragma once

#include <map>

#include "app/studio/graph/state_space.h"
#include "editor/canvas/canvas_view.h"
#include "editor/jobs/job.h"
#include "editor/layout/graphviz.h"

namespace sojourn {

/// Draws a small state graph, or the neighbourhood of the chosen state in a large one.
class GraphView : public CanvasView {
  Q_OBJECT

 public:
  explicit GraphView(QWidget* parent = nullptr);

  /// Null for none.
  void show_space(std::shared_ptr<const StateSpace> space);
  void choose(StateId state);
  /// Where a state is in the viewport, if it is drawn.
  [[nodiscard]] std::optional<QPoint> position_of(StateId state) const;

 Q_SIGNALS:
  void state_clicked(sojourn::StateId state);
  /// What the drawing shows, in a sentence.
  void described(const QString& caption);

 private:
  class StateItem;

  void lay_out_around(StateId centre);
  void draw(const Subgraph& part, const QStringList& texts, const BoxLayout& layout);
  void mark_chosen();
  void wipe();

  std::shared_ptr<const StateSpace> space_;
  std::map<StateId, StateItem*> items_;
  std::optional<StateId> chosen_;
  bool is_whole_ = false;
  Job job_{this};
};

}  // namespace sojourn
