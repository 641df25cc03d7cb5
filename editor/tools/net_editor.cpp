#include "editor/tools/net_editor.h"

#include <QPainter>
#include <utility>

#include "editor/canvas/model_view.h"
#include "editor/layout/net_layout.h"
#include "editor/net/net_scene.h"
#include "editor/tools/arc_tool.h"
#include "editor/tools/node_tool.h"
#include "editor/tools/note_tool.h"
#include "editor/tools/select_tool.h"

namespace sojourn {
namespace {

bool is_blank_net(const Model& net) {
  return !net.chart && net.places.empty() && net.events.empty() && net.notes.empty();
}

}  // namespace

NetEditor::NetEditor(Document& document, ModelView& view, QObject* parent)
    : QObject(parent), document_(document), view_(view), nudges_(document.new_gesture()) {
  tools_.push_back(std::make_unique<SelectTool>(*this));
  tools_.push_back(std::make_unique<NodeTool>(*this, std::nullopt));
  for (const Timing timing : {Timing::Exponential, Timing::Deterministic, Timing::Immediate}) {
    tools_.push_back(std::make_unique<NodeTool>(*this, timing));
  }
  for (const bool inhibitor : {false, true}) {
    tools_.push_back(std::make_unique<ArcTool>(*this, inhibitor));
  }
  tools_.push_back(std::make_unique<NoteTool>(*this));
  if (is_blank_net(document.model())) active_ = kPlaceTool;

  view.installEventFilter(this);
  view.viewport()->installEventFilter(this);
  view.set_overlay([this](QPainter& painter) {
    if (gesture_) {
      gesture_->paint(painter);
    } else if (can_edit() && pointer_ && !is_space_down_) {
      tools_[active_]->paint(painter);
    }
  });
  connect(&view, &ModelView::redrawn, this, &NetEditor::refresh);
  connect(&view, &CanvasView::moved, this, [this] {
    if (!can_edit() || is_space_down_ || view_.is_panning()) return;
    follow_pointer();
    view_.viewport()->update();
  });
  connect(&document, &Document::locked_changed, this, &NetEditor::refresh);
  connect(&document, &Document::selection_changed, this,
          [this] { nudges_ = document_.new_gesture(); });
  connect(&layout_job_, &Job::failed, this, [this](const Failure& why) { report(why.message); });
  edge_timer_.setInterval(16);
  connect(&edge_timer_, &QTimer::timeout, this, &NetEditor::scroll_at_edge);
  refresh();
}

NetEditor::~NetEditor() {
  if (card_) card_->dismiss();
  delete card_;
  gesture_.reset();
  view_.set_overlay(nullptr);
}

NetScene& NetEditor::scene() const {
  return view_.net_scene();
}

const Model& NetEditor::net() const {
  return scene().net();
}

bool NetEditor::can_edit() const {
  return view_.shows_net() && !document_.is_locked();
}

std::optional<Hit> NetEditor::hit(QPointF point) const {
  constexpr double kSlackInPixels = 4;
  return hit_at(scene(), point, kSlackInPixels / view_.zoom());
}

std::optional<QPointF> NetEditor::pointer() const {
  return pointer_ ? std::optional(view_.mapToScene(*pointer_)) : std::nullopt;
}

void NetEditor::choose_tool(std::size_t index) {
  active_ = index;
  tools_.at(index)->activate();
  drop_gesture();
}

QString NetEditor::hint() const {
  if (!can_edit()) return {};
  const QString underway = gesture_ ? gesture_->hint() : QString();
  return underway.isEmpty() ? tools_[active_]->look().hint : underway;
}

void NetEditor::set_snapping(bool snaps) {
  snaps_ = snaps;
  view_.set_grid_shown(snaps && can_edit());
}

void NetEditor::draw(const QString& text, Change kind,
                     const std::function<Selection(Model&)>& change, int gesture) {
  if (!can_edit()) return;
  Model changed = net();
  const Selection selection = change(changed);
  if (changed == net()) {
    document_.select(selection);
    return;
  }
  view_.hold_still();
  report({});
  document_.edit({text, kind, selection, gesture}, [&](Model& model) {
    // The document's text may have changed in its comments alone, or by being saved.
    changed.source = std::move(model.source);
    model = std::move(changed);
  });
}

void NetEditor::edit(const QString& text, Change kind, const std::function<void(Model&)>& change,
                     std::optional<Selection> selection) {
  if (!can_edit()) return;
  view_.hold_still();
  report({});
  document_.edit({text, kind, std::move(selection)}, change);
}

void NetEditor::lay_out() {
  if (!can_edit()) return;
  report(tr("Laying out…"));
  layout_job_.start([this, model = document_.snapshot()](const Job::Context& context) {
    context.post([this, model, fresh = lay_out_anew(*model, context.control)] {
      if (model != document_.snapshot() || !can_edit()) {
        report(tr("The net changed meanwhile, so the layout was dropped."));
        return;
      }
      edit(tr("Lay out"), Change::Geometry, [&](Model& net) { net = fresh; });
      view_.zoom_to_fit();
    });
  });
}

void NetEditor::open_card(ItemRef item, CardField field, const QString& typed) {
  if (card_) card_->finish();
  if (!can_edit() || scene().item(item) == nullptr) return;
  document_.select({item});
  const QGraphicsItem& drawn = *scene().item(item);
  QPointF anchor = drawn.pos();
  if (item.kind == ItemRef::Kind::Arc)
    anchor = scene().arcs()[item.index]->path().pointAtPercent(0.5);
  if (item.kind == ItemRef::Kind::Note) anchor = drawn.sceneBoundingRect().topLeft();
  view_.bring_into_sight({anchor, QSizeF(1, 1)});
  card_ = new Card(*this, item, anchor, field, typed);
}

void NetEditor::open_new_note(QPointF corner) {
  if (card_) card_->finish();
  if (!can_edit()) return;
  card_ = new Card(*this, {ItemRef::Kind::Note, net().notes.size()}, corner, CardField::Name, {});
}

void NetEditor::refresh() {
  // Both refer to items by index, and the net may be another one now.
  if (card_) card_->dismiss();
  drop_gesture();
  set_snapping(snaps_);
  if (view_.shows_net() && is_blank_net(net())) {
    view_.set_notice(
        tr("Click to put down a place.\n\nThen drag from it to empty space: that draws "
           "an arc and a transition.\n\nDouble-click anything to name it and to set "
           "its tokens, rate or delay."));
  }
}

}  // namespace sojourn
