#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/expression/syntax.h"
#include "solver/model/geometry.h"
#include "solver/model/origin.h"

namespace sojourn {

/// One step of an effect, an entry or an exit. `v++` and `v += e` are read as assignments.
struct Action {
  /// An Opaque action is prose, or code in some other language.
  enum class Kind { Assign, Send, Opaque };
  Kind kind = Kind::Assign;
  std::string name;  ///< The variable, the internal event, or the opaque text.
  Formula value;
  Origin origin;
  bool operator==(const Action&) const = default;
};

/// A UML state machine or activity as it was drawn, whichever tool it came from. Its parts refer
/// to each other by index. It may be faulty: compiling it is what checks it.
///
/// A timing file knows its parts by their names and texts (see binding.h), so a reader need not
/// invent names for nameless ones, nor make names unique. Formulas may use names that nothing
/// defines; the timing then has to. Submachines are inlined as composite states, and machines that
/// exchange signals are the top-level regions. An activity has one region.
struct Statechart {
  static constexpr int kNone = -1;
  static constexpr int kMaxDepth = 100;  ///< Of states within states.

  enum class Kind { State, Activity };

  /// In the coordinates of the whole drawing, never relative to a parent.
  struct Box {
    double x = 0;  ///< Of the top left corner.
    double y = 0;
    double width = 0;  ///< 0 where the export leaves the size to the tool.
    double height = 0;
    bool operator==(const Box&) const = default;
  };

  /// A time that the export states, as MARTE does. An event of the timing file overrides it.
  struct Duration {
    enum class Kind { Exponential, Deterministic, General };
    Kind kind = Kind::Exponential;
    /// As in an EXP, DET or GEN statement: the RATE per second, the delay, or the distribution.
    Formula value;
    bool operator==(const Duration&) const = default;
  };

  struct Region {
    int owner = kNone;   ///< The composite state, or kNone at the top level.
    std::string name{};  ///< Of a top-level region, its machine: expressions may say `Name.State`.
    bool operator==(const Region&) const = default;
  };

  struct Vertex {
    /// In an activity: State is an action, Final an activity final, Choice a decision, a merge
    /// or both, and Junction any node that only passes tokens on, such as an object node.
    /// EntryPoint and ExitPoint are members of the first region of the state on whose border they
    /// lie, or of the top level for a machine's own.
    enum class Kind {
      State,
      Final,
      Initial,
      Choice,
      ShallowHistory,
      DeepHistory,
      Junction,
      Fork,
      Join,
      EntryPoint,
      ExitPoint,
      Terminate,
      FlowFinal,
    };
    /// How an action is drawn.
    enum class Shape { Plain, SendSignal, AcceptEvent, AcceptTime };

    Kind kind = Kind::State;
    std::string name;   ///< What expressions call it; empty for `[*]` and other nameless ones.
    std::string title;  ///< What a drawing shows, where that is not the name.
    int region = 0;
    std::vector<Action> entry;
    std::vector<Action> exit;
    Origin origin;
    /// For history: it resumes every region of its composite state, not only its own.
    bool resumes_all = false;

    std::string activity{};               ///< The text of a state's `do /`, or what it invokes.
    std::vector<std::string> deferred{};  ///< Triggers that a state defers.
    /// Of an action; or of a state's activity, which its transitions without a trigger wait for.
    /// On the initial node of an activity: the time between arrivals, or with a `population` the
    /// time from the end of one run to the start of the next.
    std::optional<Duration> duration{};
    Formula population{};  ///< On an activity's initial node: the jobs of a closed workload.
    int lane = kNone;
    Shape shape = Shape::Plain;
    std::optional<Box> box{};
    bool operator==(const Vertex&) const = default;
  };

  struct Transition {
    int source = 0;
    int target = 0;
    std::string label;             ///< As written, for drawing; if empty, the parts are drawn.
    std::string trigger;           ///< As written, prefix included; empty if there is none.
    std::optional<Formula> after;  ///< The delay of `after(...)`, in seconds.
    Formula guard;                 ///< As written, also if it is prose or code.
    bool is_else = false;
    std::vector<Action> effect;
    Origin origin;
    /// Written inside its state, which is source and target and is neither left nor entered.
    bool is_internal = false;

    /// Its target lies inside its source, which it does not leave.
    bool is_local = false;
    /// `trigger` is the text or name of a time event whose delay cannot be read.
    bool is_time_event = false;
    /// Without a trigger it does not wait for its source to complete: a change event, whose
    /// condition is the guard, or an eventless transition of SCXML.
    bool is_eager = false;
    /// Of its trigger, where it has one and the timing file gives it none; else its own.
    std::optional<Duration> duration{};
    /// Among the transitions that leave its source on the same trigger.
    Formula probability{};
    /// Where the line bends, in order and without its two ends.
    std::vector<Point> bends{};
    /// Where it leaves the source and meets the target, if the export says.
    std::optional<Point> start{};
    std::optional<Point> end{};
    std::optional<Point> label_centre{};
    /// What a timing file calls it. Readers leave it empty; see chart::with_names().
    std::string key{};
    bool operator==(const Transition&) const = default;
  };

  /// A partition of an activity.
  struct Lane {
    std::string name;
    Formula servers;  ///< How many of its actions can run at once; empty for any number.
    std::optional<Box> box;
    Origin origin;
    bool operator==(const Lane&) const = default;
  };

  struct Comment {
    std::string text;
    int vertex = kNone;  ///< What it is attached to.
    std::optional<Box> box;
    bool operator==(const Comment&) const = default;
  };

  /// Something that would change the results and that the chart cannot hold. It is a fault until
  /// the timing says `BIND "element" IGNORE;`.
  struct Unsupported {
    std::string element;  ///< A short name that stays the same from one export to the next.
    std::string what;     ///< A noun phrase, such as "an interruptible region".
    Origin origin;
    bool operator==(const Unsupported&) const = default;
  };

  struct Counts {
    std::size_t states = 0;
    std::size_t transitions = 0;
    bool operator==(const Counts&) const = default;
  };

  std::string name;
  std::vector<Region> regions;
  std::vector<Vertex> vertices;
  std::vector<Transition> transitions;

  Kind kind = Kind::State;
  /// Of several transitions that one event enables in a state, the first fires, as in SCXML.
  bool is_ordered = false;
  std::vector<Lane> lanes{};
  std::vector<Comment> comments{};
  std::vector<Unsupported> unsupported{};
  /// Of the chosen machine as its tool counts, where that is not what the lists above hold.
  std::optional<Counts> counts{};

  /// Simple, composite and final states, but no pseudostates; or as `counts` says.
  [[nodiscard]] std::size_t count_states() const;
  /// The transitions that are drawn as arrows, initial ones included; or as `counts` says.
  [[nodiscard]] std::size_t count_arrows() const;

  bool operator==(const Statechart&) const = default;
};

}  // namespace sojourn
