#pragma once

#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/statespace/deadline.h"
#include "solver/statespace/trajectory.h"

namespace sojourn {

/// A Trajectory that is watched: its time also moves between events, and it remembers the latest
/// values of some slots. Its memory does not grow. The system must outlive it.
class TimedRun {
 public:
  static constexpr std::size_t kMostSamples = 600;

  /// All that decides a run, from which it can be repeated.
  struct Recipe {
    Seed seed;
    std::vector<Start> starts;
  };
  struct Sample {
    double time = 0;
    std::vector<std::int32_t> values;  ///< Of the watched slots.
  };
  /// How much of its delay the next clock of a deterministic event has run.
  struct ClockProgress {
    EventId event = 0;
    double fraction = 0;
  };
  /// Told of each event, with the state before it.
  using Observer = std::function<void(EventId, StateView)>;

  /// Throws as Trajectory does.
  TimedRun(const System& system, Recipe recipe, std::vector<std::size_t> watched);

  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] const Trajectory& trajectory() const { return trajectory_; }
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] std::uint64_t event_count() const { return event_count_; }
  /// The last state that was reached without a fault.
  [[nodiscard]] StateView state() const { return state_; }
  /// Why the run cannot go on; "" if it can, or is dead.
  [[nodiscard]] const std::string& fault() const { return fault_; }
  [[nodiscard]] bool is_over() const { return !fault_.empty() || trajectory_.is_dead(); }
  [[nodiscard]] const std::vector<std::size_t>& watched() const { return watched_; }
  /// One for each of the latest instants, with the state in which it ended.
  [[nodiscard]] const std::deque<Sample>& samples() const { return samples_; }
  /// One for each running clock, but at most `most` for an event: those that started first.
  [[nodiscard]] std::vector<ClockProgress> clocks(std::size_t most) const;

  /// Goes to the next event.
  void step(const Observer& observer = {});
  /// Lets time pass. Gives false if the deadline came first; the time is then where it got to.
  bool advance(double duration, const Deadline& deadline, const Observer& observer = {});

 private:
  void take_sample();

  const System* system_;
  Recipe recipe_;
  Trajectory trajectory_;
  std::vector<std::size_t> watched_;
  std::vector<std::int32_t> state_;
  std::deque<Sample> samples_;
  double now_ = 0;
  std::uint64_t event_count_ = 0;
  std::string fault_;
};

/// The mean time between timed events early in a run; 1 if there is none.
double typical_gap(const System& system, const std::vector<Start>& starts);

/// Repeats a run, and writes its start and first events as CSV: time, event, then every slot.
void write_trace(const System& system, const TimedRun::Recipe& recipe, std::uint64_t events,
                 const std::function<void(std::string_view)>& write, const Control& control = {});

}  // namespace sojourn
