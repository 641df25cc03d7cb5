#pragma once

#include <QObject>
#include <vector>

#include "editor/animation/timed_run.h"

namespace sojourn {

/// Shows a play on the drawing of a net or a diagram.
class PlayOverlay : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  /// The system must live until end_play().
  virtual void begin_play(const System& /*system*/) {}
  /// Shows the state of a play, and makes what is enabled glow.
  virtual void show_play(StateView state, const std::vector<Enabling>& enabled,
                         std::vector<TimedRun::ClockProgress> clocks) = 0;
  /// Sends the tokens of a firing along its arrows.
  virtual void send_tokens(const System& system, EventId event, StateView before) = 0;
  /// Makes all travelling tokens arrive at once.
  virtual void land_tokens() = 0;
  virtual void end_play() = 0;

 Q_SIGNALS:
  void transition_clicked(sojourn::EventId event);
};

}  // namespace sojourn
