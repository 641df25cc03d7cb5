#pragma once

#include "editor/canvas/canvas_view.h"
#include "editor/document/document.h"
#include "editor/jobs/job.h"

namespace sojourn {

class NetScene;

/// Draws a document's net or statechart and follows its changes. Layout runs in the background.
class ModelView : public CanvasView {
  Q_OBJECT

 public:
  /// The document must outlive the view.
  explicit ModelView(const Document& document, QWidget* parent = nullptr);

  /// Overrides of parameters, on which the initial marking may depend.
  void set_settings(Settings settings);
  [[nodiscard]] bool is_laying_out() const { return layout_job_.running(); }

 private:
  void redraw();
  void draw_chart();
  void show_net(const Model& laid_out);
  void show_scene(QGraphicsScene* drawing);
  void show_initial_marking();

  const Document& document_;
  Settings settings_;
  NetScene* net_scene_;
  Job layout_job_{this};
};

}  // namespace sojourn
