#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/expression/syntax.h"
#include "solver/model/binding.h"
#include "solver/model/geometry.h"
#include "solver/model/origin.h"
#include "solver/model/statechart.h"
#include "solver/model/study.h"

namespace sojourn {

/// A CONST, a VAR with its initial value, or a MEASURE.
struct Definition {
  std::string name;
  Formula value;
  Origin origin;
  bool operator==(const Definition&) const = default;
};

struct Function {
  std::string name;
  std::vector<std::string> parameters;
  Formula body;
  Origin origin;
  bool operator==(const Function&) const = default;
};

/// A parameter found by iteration from `start`, such that it equals `value`, a measure.
struct Balance {
  std::string name;
  Formula value;
  Formula start;
  Origin origin;
  bool operator==(const Balance&) const = default;
};

struct Place {
  std::string name;
  Formula tokens;
  std::optional<Placement> placement;
  Origin origin;
  bool operator==(const Place&) const = default;
};

enum class Timing { Immediate, Exponential, Deterministic, General };

/// A transition of a net, or the timing of a diagram's trigger. A clause not given is empty.
struct Event {
  std::string name;
  Timing timing = Timing::Exponential;
  Formula value;  ///< The weight, rate, delay or distribution.
  Formula guard;
  Formula priority;
  Formula servers;  ///< An expression, or INF in any case.
  std::optional<Placement> placement;
  Origin origin;
  /// Of clocks that run out together, one of the highest rank fires first, drawn by weight.
  Formula tie_weight{};
  Formula tie_rank{};
  Formula updates{};  ///< Such as `P := 0, Q := P + 1`; see effects.h.
  Formula resets{};   ///< Such as `Timeout, Retry WHEN P == 1`.
  /// Age memory: a clock stands still while the event is disabled, instead of being discarded.
  bool resumes = false;
  bool operator==(const Event&) const = default;
};

/// From a place to a transition or the other way, by name.
struct Arc {
  std::string from;
  std::string to;
  bool inhibitor = false;
  Formula multiplicity;  ///< Empty means 1.
  std::vector<Point> bends;
  Origin origin;
  bool operator==(const Arc&) const = default;
};

/// A DIAGRAM statement.
struct DiagramLink {
  std::string file;  ///< Relative to the file that names it.
  std::string machine;
  Origin origin;
  bool operator==(const DiagramLink&) const = default;
};

/// The text that a model's statements were read from; no part of equality.
struct SourceText {
  std::string file;
  std::string text;  ///< UTF-8.
  bool operator==(const SourceText& /*other*/) const { return true; }
};

/// A net, or a statechart with its timing: plain data, which may be unfinished or faulty.
/// Compiling it (solver/statespace/system.h) is what checks it.
struct Model {
  std::vector<Definition> parameters;
  std::vector<Balance> balances;
  std::vector<Function> functions;
  std::vector<Event> events;
  std::vector<Definition> measures;
  std::vector<Slider> sliders;
  std::vector<Study> studies;

  std::vector<Place> places;
  std::vector<Arc> arcs;
  std::vector<Note> notes;

  std::vector<Definition> variables;
  std::vector<Binding> bindings;
  std::optional<DiagramLink> diagram;
  std::optional<Statechart> chart;

  SourceText source;

  bool operator==(const Model&) const = default;
};

/// A value given to a name: to a parameter, or to a place, variable or state at the start.
struct Setting {
  std::string name;
  double value = 0;
  bool operator==(const Setting&) const = default;
};
using Settings = std::vector<Setting>;

}  // namespace sojourn
