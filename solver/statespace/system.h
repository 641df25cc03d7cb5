#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "solver/statespace/timed_event.h"

namespace sojourn {

using EventId = std::uint32_t;

/// An event that can occur in a state.
struct Enabling {
  EventId event = 0;
  /// An immediate event's weight, an exponential one's whole rate, or the number of clocks that
  /// a deterministic or general one runs. Always positive.
  double value = 0;
};

/// The states that one step may lead to, in buffers that are reused from step to step.
class Outcomes {
 public:
  void clear();
  /// Adds a copy of the state, and returns the copy for editing until the next call.
  std::span<std::int32_t> add(StateView state, double probability);
  /// Says that the step to the last state added discards the event's clocks, even if the event is
  /// enabled both before and after it.
  void discard(EventId event);

  [[nodiscard]] std::size_t size() const { return probabilities_.size(); }
  [[nodiscard]] double probability(std::size_t i) const { return probabilities_[i]; }
  [[nodiscard]] StateView state(std::size_t i) const {
    return StateView(slots_).subspan(i * width_, width_);
  }
  [[nodiscard]] std::span<const EventId> discarded(std::size_t i) const;

 private:
  std::size_t width_ = 0;
  std::vector<std::int32_t> slots_;
  std::vector<double> probabilities_;
  std::vector<std::size_t> discard_starts_;
  std::vector<EventId> discards_;
};

/// What can be known of a net's transition without a state.
struct TransitionShape {
  struct Link {
    std::uint32_t slot = 0;
    std::int32_t count = 0;
  };

  /// The slots on which its enabling, servers, weight, rate, delay or tie weight may depend,
  /// ascending.
  std::vector<std::uint32_t> reads;
  /// Whether every multiplicity is constant, and it has neither updates nor resets. Only then are
  /// the arcs listed. Parallel inputs or outputs are summed, and a count may be 0.
  bool is_plain = false;
  std::vector<Link> inputs;
  std::vector<Link> inhibitors;
  std::vector<Link> outputs;
};

/// What nets and diagrams both compile to, and all that the explorer, the simulator and the token
/// game know of them. A state is a fixed number of integer slots.
///
/// Whoever steps a system keeps the clocks, by one rule. After every step, to a vanishing state
/// too: the clock that ran out is gone, and so are those that the outcome discards; then each
/// event drops its youngest clocks, or starts new ones with the delay read in the new state,
/// until it has clocks(state, event) of them. An event that `resumes` sets aside the clocks that it
/// drops, and takes them up again, oldest first, before it starts new ones; an outcome that
/// discards its clocks discards those too. The state graph does not know of clocks set aside.
///
/// All methods may be called from several threads at once. They throw ModelError, naming the
/// state, for a fault that shows only there.
class System {
 public:
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  virtual ~System() = default;

  [[nodiscard]] const Scope& scope() const { return *scope_; }
  [[nodiscard]] const std::vector<std::string>& slot_names() const { return slot_names_; }
  /// First the model's events, in its order; then any that the front end adds.
  [[nodiscard]] const std::vector<TimedEvent>& events() const { return events_; }
  /// The deterministic and general events, ascending.
  [[nodiscard]] const std::vector<EventId>& clocked_events() const { return clocked_events_; }
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

  /// Replaces `out` by the initial states, which may be vanishing. `changes` give places and
  /// variables other initial values, and a UML state set to 1 is entered in place of the default;
  /// a change that makes no sense throws UsageError.
  virtual void start(const Settings& changes, Outcomes& out) const = 0;

  /// Replaces `out` by the events that can occur, ascending, and tells whether the state is
  /// vanishing. If it is, they are the immediate events of the highest priority; else the timed.
  virtual bool enabled(StateView state, std::vector<Enabling>& out) const = 0;

  /// How many clocks a deterministic or general event runs in any state, vanishing or not.
  [[nodiscard]] virtual int clocks(StateView state, EventId event) const = 0;

  /// Replaces `out` by the states that an enabled event leads to; the probabilities sum to 1.
  virtual void fire(StateView state, EventId event, Outcomes& out) const = 0;

  /// The state in the user's words, such as "Queue = 3, Idle = 1".
  [[nodiscard]] virtual std::string describe(StateView state) const = 0;

  /// What the states and arcs depend on besides the model and its parameters.
  [[nodiscard]] virtual std::string variant() const { return {}; }

  /// For a net, one for each event; else null.
  [[nodiscard]] virtual const std::vector<TransitionShape>* shapes() const { return nullptr; }

  /// An event's weight, single-server rate or delay, checked: finite, not negative, and for a
  /// delay positive.
  [[nodiscard]] double value(StateView state, EventId event) const;
  /// A clock's weight among those that run out with it, checked: finite and positive.
  [[nodiscard]] double tie_weight(StateView state, EventId event) const;
  /// A general event's distribution, checked.
  [[nodiscard]] Distribution distribution(StateView state, EventId event) const;

 protected:
  System(Scope scope, std::vector<std::string> slot_names);
  /// For a system that wraps another: it shares the scope and starts with the warnings.
  System(const System& inner, std::vector<std::string> slot_names);

  EventId add_event(TimedEvent event);
  void warn(SourceLocation where, std::string message);

  /// Whether a guard holds; throws if it is not a number.
  [[nodiscard]] bool holds(const Program& guard, StateView state,
                           const SourceLocation& where) const;
  /// An event's number of servers, checked; the largest int for INF.
  [[nodiscard]] std::int32_t servers(StateView state, EventId event) const;
  /// Throws a ModelError: "MESSAGE, in the state ...".
  [[noreturn]] void fail_in(StateView state, const SourceLocation& where,
                            const std::string& message) const;

 private:
  std::shared_ptr<const Scope> scope_;
  std::vector<std::string> slot_names_;
  std::vector<TimedEvent> events_;
  std::vector<EventId> clocked_events_;
  std::vector<Diagnostic> warnings_;
};

/// What to do about a diagram's trigger that the timing does not mention.
enum class MissingTiming { Refuse, AssumeUnitRate };

/// Compiles the net or the statechart. The model must outlive the result. Throws ModelError with
/// all the faults found, and UsageError if a setting names no parameter.
std::unique_ptr<System> compile_system(const Model& model, const Settings& settings = {},
                                       MissingTiming missing = MissingTiming::Refuse);

}  // namespace sojourn
