#pragma once

#include <QPainterPath>
#include <QTimer>
#include <map>
#include <optional>

#include "editor/animation/play_overlay.h"
#include "editor/document/document.h"

namespace sojourn {

class ModelView;
class MotionItem;

/// What a net's drawing shows beside the model: a play, a chosen marking, highlights and results.
class NetOverlay : public PlayOverlay {
  Q_OBJECT

 public:
  /// The view must outlive it.
  NetOverlay(ModelView& view, QObject* parent);

  void show_play(StateView state, const std::vector<Enabling>& enabled,
                 std::vector<TimedRun::ClockProgress> clocks) override;
  /// A place counts the tokens when they arrive.
  void send_tokens(const System& net, EventId event, StateView before) override;
  void land_tokens() override;
  void end_play() override;

  /// Shows a marking in front of the initial one and of a play. An empty one withdraws what the
  /// same owner showed.
  void preview(std::vector<std::int32_t> marking, const QObject* owner);
  /// The nodes, with their arcs.
  void highlight(Selection nodes);
  void show_results(std::map<ItemRef, QString> notes, Selection bottlenecks);

  [[nodiscard]] const MotionItem& motion() const { return *motion_; }

 private:
  /// Tokens on one arc. They enter the transition in the first half of their time.
  struct Flight {
    QPainterPath path;
    int count = 0;
    std::optional<std::size_t> to_place;
    Deadline age;
  };

  void draw_play();
  void draw_marks();

  ModelView& view_;
  MotionItem* motion_;
  std::optional<std::vector<std::int32_t>> played_;
  std::vector<bool> glows_;
  std::vector<TimedRun::ClockProgress> clocks_;
  std::vector<Flight> flights_;
  std::vector<std::int32_t> previewed_;
  const QObject* preview_owner_ = nullptr;
  Selection highlighted_;
  std::map<ItemRef, QString> notes_;
  Selection bottlenecks_;
  QTimer frames_;
};

}  // namespace sojourn
