#include "editor/canvas/model_view.h"

#include <utility>

#include "editor/chart/chart_scene.h"
#include "editor/layout/net_layout.h"
#include "editor/net/net_scene.h"
#include "solver/model/scope.h"

namespace sojourn {
namespace {

/// Nothing for a faulty formula, which the list of problems reports.
std::optional<int> initial_tokens(const Scope& scope, const Place& place) {
  try {
    return scope.integer(place.tokens, "tokens");
  } catch (const ModelError&) {
    return std::nullopt;
  }
}

}  // namespace

ModelView::ModelView(const Document& document, QWidget* parent)
    : CanvasView(parent), document_(document), net_scene_(new NetScene(this)) {
  setAccessibleName(tr("Drawing"));
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change == Change::Definitions) {
      show_initial_marking();
    } else {
      redraw();
    }
  });
  connect(&layout_job_, &Job::failed, this,
          [this](const Failure& failure) { set_notice(failure.message); });
  redraw();
}

void ModelView::set_settings(Settings settings) {
  settings_ = std::move(settings);
  show_initial_marking();
}

void ModelView::redraw() {
  layout_job_.cancel();
  if (!document_.model().chart && is_laid_out(document_.model())) {
    show_net(document_.model());
    return;
  }
  if (scene() == nullptr) set_notice(tr("Laying out…"));
  if (document_.model().chart) {
    draw_chart();
    return;
  }
  layout_job_.start([this, model = document_.snapshot()](const Job::Context& context) {
    context.post([this, net = lay_out_net(*model, context.control)] { show_net(net); });
  });
}

void ModelView::draw_chart() {
  layout_job_.start([this, model = document_.snapshot()](const Job::Context& context) {
    context.post([this, model, layout = lay_out_chart(*model->chart, context.control)] {
      show_scene(layout ? new ChartScene(*model->chart, *layout, this) : new QGraphicsScene(this));
      if (!layout)
        set_notice(tr("This diagram is too large or too tangled to draw. It can still be solved."));
    });
  });
}

void ModelView::show_net(const Model& laid_out) {
  net_scene_->set_net(laid_out);
  show_initial_marking();
  show_scene(net_scene_);
  if (net_scene_->items().isEmpty()) set_notice(tr("This net has no places or transitions."));
}

void ModelView::show_scene(QGraphicsScene* drawing) {
  if (scene() != net_scene_) delete scene();
  setScene(drawing);
  set_notice({});
  drawing_replaced();
}

void ModelView::show_initial_marking() {
  const Model& model = document_.model();
  std::vector<std::optional<int>> tokens;
  try {
    const Scope scope(model, settings_, {});
    for (const Place& place : model.places) tokens.push_back(initial_tokens(scope, place));
  } catch (const std::runtime_error&) {
    tokens.clear();  // The parameters are faulty, so places show their formulas.
  }
  net_scene_->set_marking(tokens);
}

}  // namespace sojourn
