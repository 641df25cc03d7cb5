#pragma once

#include <QPainterPath>
#include <QTimer>
#include <map>
#include <set>
#include <string>

#include "editor/animation/play_overlay.h"

namespace sojourn {

class ChartScene;
class DiagramSystem;
class ModelView;

/// What a diagram's drawing shows beside the model: a play, shades, and parts that are pointed out.
class ChartOverlay : public PlayOverlay {
  Q_OBJECT

 public:
  struct Shade {
    double depth = 0;  ///< From 0 to 1.
    QString note;
  };

  /// The view must outlive it.
  ChartOverlay(ModelView& view, QObject* parent);

  void begin_play(const System& system) override;
  void show_play(StateView state, const std::vector<Enabling>& enabled,
                 std::vector<TimedRun::ClockProgress> clocks) override;
  void send_tokens(const System& system, EventId event, StateView before) override;
  void land_tokens() override { flights_.clear(); }
  void end_play() override;

  /// By vertex. They are hidden during a play.
  void show_shades(std::map<int, Shade> shades);
  /// Makes these glow outside a play, and brings them into sight.
  void point_out(std::set<int> vertices, std::set<int> transitions);

 Q_SIGNALS:
  /// The variables and running clocks of the play, in words; "" when it has ended.
  void described(const QString& text);

 private:
  struct Flight {
    int transition = 0;
    Deadline age;
  };
  struct Clock {
    int vertex = 0;
    double fraction = 0;
  };

  /// Null until the document's chart has been laid out.
  [[nodiscard]] ChartScene* scene() const;
  [[nodiscard]] std::vector<int> arrows_of(StateView state, EventId event) const;
  void click(QPointF point);
  void draw();

  ModelView& view_;
  const DiagramSystem* system_ = nullptr;
  std::map<std::string, int> arrows_;  ///< By key.
  std::vector<int> tokens_;
  std::map<int, EventId> enabled_arrows_;
  std::multimap<int, EventId> enabled_vertices_;
  std::vector<Clock> clocks_;
  std::vector<Flight> flights_;
  std::map<int, Shade> shades_;
  std::set<int> pointed_vertices_;
  std::set<int> pointed_arrows_;
  QTimer frames_;
};

}  // namespace sojourn
