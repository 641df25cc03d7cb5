#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "solver/model/statechart.h"

namespace sojourn::uml {

/// A vertex as a text names it.
struct Mention {
  /// State for a plain name. Initial and Final are `[*]`; history is `[H]`, or `name[H]`.
  Statechart::Vertex::Kind kind = Statechart::Vertex::Kind::State;
  std::string name;
  SourceLocation where;
  bool is_bar = false;  ///< `===name===`
};

/// A state diagram as it is written, before it is known which state each name means.
struct Outline {
  /// `state name`, or a line that gives a state its actions.
  struct State {
    Mention mention;
    bool is_declaration = false;
    std::string title;
    std::optional<Statechart::Vertex::Kind> stereotype;
    Statechart::Vertex inside;  ///< Its actions, activity and deferred triggers.
    bool is_described = false;  ///< The title gives way to one that the state has.
    bool opens = false;         ///< The next block is its first region.
  };
  struct Arrow {
    Mention source;
    Mention target;
    Statechart::Transition transition;  ///< All but its ends.
  };
  struct NextRegion {};
  struct Close {};
  using Item = std::variant<State, Arrow, NextRegion, Close>;

  std::string name;
  std::vector<Item> items;  ///< Every state that opens has its Close.
};

/// Places the states in their regions and joins them. Throws ModelError.
Statechart build_chart(const Outline& outline, std::vector<Diagnostic>& warnings);

}  // namespace sojourn::uml
