#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/expression/syntax.h"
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

/// A UML state machine, whichever tool it came from. Its parts refer to each other by index.
struct Statechart {
  static constexpr int kNone = -1;
  static constexpr int kMaxDepth = 100;  ///< Of states within states.

  struct Region {
    int owner = kNone;  ///< The composite state, or kNone at the top level.
    bool operator==(const Region&) const = default;
  };

  struct Vertex {
    enum class Kind { State, Final, Initial, Choice, ShallowHistory, DeepHistory };
    Kind kind = Kind::State;
    std::string name;   ///< What expressions call it; empty for `[*]` and history.
    std::string title;  ///< What a drawing shows, where that is not the name.
    int region = 0;
    std::vector<Action> entry;
    std::vector<Action> exit;
    Origin origin;
    /// For history: it resumes every region of its composite state, not only its own.
    bool resumes_all = false;
    bool operator==(const Vertex&) const = default;
  };

  struct Transition {
    int source = 0;
    int target = 0;
    std::string label;             ///< As written, for drawing.
    std::string trigger;           ///< As written, prefix included; empty if there is none.
    std::optional<Formula> after;  ///< The delay of `after(...)`, in seconds.
    Formula guard;
    bool is_else = false;
    std::vector<Action> effect;
    Origin origin;
    /// Written inside its state, which is source and target and is neither left nor entered.
    bool is_internal = false;
    bool operator==(const Transition&) const = default;
  };

  std::string name;
  std::vector<Region> regions;
  std::vector<Vertex> vertices;
  std::vector<Transition> transitions;

  /// Simple, composite and final states, but no pseudostates.
  [[nodiscard]] std::size_t count_states() const;
  /// The transitions that are drawn as arrows, initial ones included.
  [[nodiscard]] std::size_t count_arrows() const;

  bool operator==(const Statechart&) const = default;
};

}  // namespace sojourn
