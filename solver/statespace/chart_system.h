#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "solver/statespace/system.h"

namespace sojourn {

/// A compiled state machine or activity, which can tell its states in terms of the drawing.
class DiagramSystem : public System {
 public:
  /// For each vertex of the model's chart: 1 if it is active, or the tokens that it holds.
  [[nodiscard]] virtual std::vector<int> tokens(StateView state) const = 0;
  /// The vertices at which an enabled event would fire: its sources, or its action.
  [[nodiscard]] virtual std::vector<int> vertices_of(StateView state, EventId event) const = 0;
  /// The keys (chart/elements.h) of the transitions that an enabled event may take.
  [[nodiscard]] virtual std::vector<std::string> arrows_of(StateView state,
                                                           EventId event) const = 0;
  /// The slots that hold a number worth charting, such as a variable.
  [[nodiscard]] virtual std::vector<std::size_t> counters() const = 0;

 protected:
  using System::System;
};

/// Compiles a model that has a statechart, to a DiagramSystem; see compile_system().
/// docs/diagrams.md gives the meaning.
///
/// Of all that could happen without time passing, a choice is left first, then immediate
/// transitions fire, and then the internal events are handled in the order sent.
std::unique_ptr<System> compile_chart(const Model& model, const Settings& settings,
                                      MissingTiming missing);

}  // namespace sojourn
