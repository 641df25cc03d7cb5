#include "editor/canvas/model_view.h"

#include <utility>

#include "editor/chart/chart_scene.h"
#include "editor/layout/net_layout.h"
#include "editor/net/hit.h"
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
    if (change == Change::Structure || !document_.model().chart) redraw();
  });
  connect(&document, &Document::selection_changed, this,
          [this] { net_scene_->set_selection(document_.selection()); });
  connect(this, &CanvasView::clicked, this, [this](QPointF point) {
    const std::optional<ItemRef> node = node_near(*net_scene_, point, 22 + 4 / zoom());
    if (document_.is_locked() && shows_net_ && node && node->kind == ItemRef::Kind::Event) {
      Q_EMIT transition_clicked(node->index);
    }
  });
  connect(&layout_job_, &Job::failed, this,
          [this](const Failure& failure) { set_notice(failure.message); });
  redraw();
}

void ModelView::set_settings(Settings settings) {
  settings_ = std::move(settings);
  show_marking();
}

void ModelView::set_marking_override(std::optional<std::vector<int>> tokens) {
  marking_override_ = std::move(tokens);
  show_marking();
}

void ModelView::reveal(ItemRef item) {
  constexpr double kLegibleZoom = 0.6;
  const QGraphicsItem* drawn = net_scene_->item(item);
  if (drawn == nullptr) return;
  if (zoom() < kLegibleZoom) zoom_by(1 / zoom());
  bring_into_sight(drawn->mapRectToScene(drawn->boundingRect() | drawn->childrenBoundingRect()));
}

ChartScene* ModelView::chart_scene() const {
  return drawn_ ? qobject_cast<ChartScene*>(scene()) : nullptr;
}

void ModelView::redraw() {
  layout_job_.cancel();
  const Model& model = document_.model();
  if (drawn_ && drawn_->chart == model.chart) return;
  drawn_.reset();
  if (model.chart) {
    draw_chart();
  } else if (is_laid_out(model)) {
    show_net(model);
    return;
  } else if (Model net = layout_memory_.recall(model, net_scene_->net()); place_newcomers(net)) {
    show_net(std::move(net));
    return;
  } else {
    layout_job_.start([this, loose = std::move(net)](const Job::Context& context) {
      context.post([this, placed = lay_out_net(loose, context.control)] {
        show_net(placed);
        zoom_to_fit();
      });
    });
  }
  shows_net_ = false;
  if (scene() == nullptr) set_notice(tr("Laying out…"));
  Q_EMIT redrawn();
}

void ModelView::draw_chart() {
  layout_job_.start([this, model = document_.snapshot()](const Job::Context& context) {
    context.post([this, model, layout = lay_out_chart(*model->chart, context.control)] {
      show_scene(layout ? new ChartScene(*model->chart, *layout, this) : new QGraphicsScene(this));
      if (!layout)
        set_notice(tr("This diagram is too large or too tangled to draw. It can still be solved."));
      drawn_ = model;
      Q_EMIT redrawn();
    });
  });
}

void ModelView::show_net(Model laid_out) {
  if (!is_laid_out(document_.model())) layout_memory_.remember(document_.model(), laid_out);
  shows_net_ = true;
  net_scene_->set_net(std::move(laid_out));
  net_scene_->set_selection(document_.selection());
  show_marking();
  show_scene(net_scene_);
  Q_EMIT redrawn();
}

void ModelView::show_scene(QGraphicsScene* drawing) {
  if (scene() != drawing) {
    if (scene() != net_scene_) delete scene();
    setScene(drawing);
  }
  set_notice({});
  drawing_changed();
}

void ModelView::show_marking() {
  if (marking_override_) {
    net_scene_->set_marking({marking_override_->begin(), marking_override_->end()});
    return;
  }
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
