#pragma once

#include "editor/canvas/canvas_view.h"
#include "editor/document/document.h"
#include "editor/jobs/job.h"
#include "editor/layout/layout_memory.h"

namespace sojourn {

class ChartScene;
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

  /// It lives as long as the view, and is empty for a diagram. Its net() is the document's model
  /// with a position for every node, unless is_laying_out().
  [[nodiscard]] NetScene& net_scene() const { return *net_scene_; }
  /// Whether the net scene shows the document's present model.
  [[nodiscard]] bool shows_net() const { return shows_net_; }
  /// The drawing of the document's present diagram; null for a net, or until it is laid out.
  [[nodiscard]] ChartScene* chart_scene() const;
  /// Tokens by place to show instead of the initial marking; nothing to show that again.
  void set_marking_override(std::optional<std::vector<int>> tokens);
  /// Pans, and zooms in if the drawing is too small to read, so that the item is in sight.
  void reveal(ItemRef item);

 Q_SIGNALS:
  /// Only while the document is locked.
  void transition_clicked(std::size_t index);
  /// The drawing has caught up with the document, or begun to lay it out.
  void redrawn();

 private:
  void redraw();
  void draw_chart();
  void show_net(Model laid_out);
  void show_scene(QGraphicsScene* drawing);
  void show_marking();

  const Document& document_;
  Settings settings_;
  NetScene* net_scene_;
  LayoutMemory layout_memory_;
  std::optional<std::vector<int>> marking_override_;
  bool shows_net_ = false;
  std::shared_ptr<const Model> drawn_;  ///< Has the chart that the scene shows.
  Job layout_job_{this};
};

}  // namespace sojourn
