#include "editor/tools/drag_gesture.h"

#include <QPainter>
#include <utility>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/layout/segments.h"
#include "editor/net/net_scene.h"
#include "editor/tools/net_editor.h"
#include "editor/tools/snapping.h"

namespace sojourn {
namespace {

/// Changes a draft of the net, which only the scene sees until the button is released.
class DragGesture : public Gesture {
 public:
  DragGesture(NetEditor& editor, const Hit& hit, const Pointer& pointer)
      : editor_(editor), hit_(hit), pressed_(pointer) {
    Selection selection = editor.document().selection();
    was_selected_ = selection.contains(hit.item);
    if (!was_selected_ && !pointer.extends()) selection.clear();
    selection.insert(hit.item);
    editor.document().select(selection);
    const bool moves_all = hit.part == Hit::Part::Body && hit.item.kind != ItemRef::Kind::Arc;
    items_ = moves_all ? with_inner_arcs(editor.net(), selection) : Selection{hit.item};
  }
  ~DragGesture() override {
    if (draft_) editor_.scene().preview(editor_.net(), items_);
  }

  void move(const Pointer& pointer) override {
    reset_draft();
    if (hit_.item.kind == ItemRef::Kind::Arc) {
      drag_bend(pointer);
    } else if (hit_.part == Hit::Part::Body) {
      const QPointF from = position_of(*draft_, hit_.item);
      snap_ = snap(editor_, {from + pointer.at - pressed_.at, pointer.modifiers}, items_);
      move_items(*draft_, items_, snap_.at - from);
    } else {
      drag_label(pointer);
    }
    editor_.scene().preview(*draft_, items_);
  }

  bool release(const Pointer& /*pointer*/) override {
    Selection selection = editor_.document().selection();
    if (draft_) {
      editor_.draw(NetEditor::tr("Move"), Change::Geometry, [&](Model& net) {
        net = std::move(*draft_);
        return selection;
      });
    } else if (!pressed_.extends()) {
      editor_.document().select({hit_.item});
    } else if (was_selected_) {
      selection.erase(hit_.item);
      editor_.document().select(selection);
    }
    return true;
  }

  void paint(QPainter& painter) const override { snap_.paint(painter); }

  [[nodiscard]] std::optional<QRectF> extent() const override {
    QPolygonF ends;
    for (const QLineF& guide : snap_.guides) ends << guide.p1() << guide.p2();
    return ends.boundingRect();
  }

  [[nodiscard]] QString hint() const override {
    return draft_ ? NetEditor::tr("Hold Alt to move without snapping. Esc cancels.") : QString();
  }

 private:
  void reset_draft() {
    const Model& net = editor_.net();
    if (!draft_) draft_ = net;
    for (const auto [kind, i] : items_) {
      if (kind == ItemRef::Kind::Place) draft_->places[i].placement = net.places[i].placement;
      if (kind == ItemRef::Kind::Event) draft_->events[i].placement = net.events[i].placement;
      if (kind == ItemRef::Kind::Arc) draft_->arcs[i].bends = net.arcs[i].bends;
      if (kind == ItemRef::Kind::Note) draft_->notes[i].corner = net.notes[i].corner;
    }
  }

  void drag_label(const Pointer& pointer) {
    constexpr double kHomePull = 5;
    Point& offset = placement_of(*draft_, hit_.item).label;
    QPointF moved = (to_qt(offset) + pointer.at - pressed_.at).toPoint();
    if (std::abs(moved.x()) < kHomePull) moved.setX(0);
    if (std::abs(moved.y()) < kHomePull) moved.setY(0);
    offset = to_point(moved);
  }

  /// A bend point that comes to lie on the straight line between its neighbours is dropped.
  void drag_bend(const Pointer& pointer) {
    constexpr double kStraightInPixels = 4;
    if (hit_.part == Hit::Part::Value) return;
    const ArcItem& arc = *editor_.scene().arcs()[hit_.item.index];
    std::vector<Point>& bends = draft_->arcs[hit_.item.index].bends;
    const auto index = static_cast<std::ptrdiff_t>(hit_.bend);
    if (hit_.part == Hit::Part::Bend) bends.erase(bends.begin() + index);
    const QPointF before = index > 0 ? to_qt(bends[index - 1]) : arc.from().pos();
    const QPointF after = hit_.bend < bends.size() ? to_qt(bends[index]) : arc.to().pos();
    snap_ = snap(editor_, pointer, {}, {before, after});
    if (distance_to({before, after}, snap_.at) * editor_.view().zoom() > kStraightInPixels) {
      bends.insert(bends.begin() + index, to_point(snap_.at));
    }
  }

  NetEditor& editor_;
  Hit hit_;
  Pointer pressed_;
  bool was_selected_ = false;
  Selection items_;
  std::optional<Model> draft_;
  Snap snap_;
};

class RubberBand : public Gesture {
 public:
  RubberBand(NetEditor& editor, const Pointer& pointer) : editor_(editor), corner_(pointer.at) {
    if (pointer.extends()) kept_ = editor.document().selection();
    chosen_ = kept_;
  }
  ~RubberBand() override { editor_.scene().set_selection(editor_.document().selection()); }

  void move(const Pointer& pointer) override {
    band_ = QRectF(corner_, pointer.at).normalized();
    chosen_ = items_in(editor_.scene(), band_);
    chosen_.insert(kept_.begin(), kept_.end());
    editor_.scene().set_selection(chosen_);
  }

  bool release(const Pointer& /*pointer*/) override {
    editor_.document().select(chosen_);
    return true;
  }

  void paint(QPainter& painter) const override {
    if (band_.isNull()) return;
    QColor colour = Theme::current().accent;
    painter.setPen(QPen(colour, 0));
    colour.setAlpha(25);
    painter.setBrush(colour);
    painter.drawRect(band_);
  }

  [[nodiscard]] QString hint() const override { return {}; }

 private:
  NetEditor& editor_;
  QPointF corner_;
  QRectF band_;
  Selection kept_;
  Selection chosen_;
};

}  // namespace

std::unique_ptr<Gesture> start_drag(NetEditor& editor, const Hit& hit, const Pointer& pointer) {
  return std::make_unique<DragGesture>(editor, hit, pointer);
}

std::unique_ptr<Gesture> start_rubber_band(NetEditor& editor, const Pointer& pointer) {
  return std::make_unique<RubberBand>(editor, pointer);
}

}  // namespace sojourn
