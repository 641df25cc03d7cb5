#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "importers/text/excerpt.h"
#include "solver/model/statechart.h"

namespace sojourn::uml {

/// Reads `trigger [guard] / action; action` into a transition's trigger, delay, guard and effect.
/// Throws ModelError for an unclosed guard or a faulty `after(...)`.
void read_label(const Excerpt& label, Statechart::Transition& transition);

/// Reads actions with `;` between them. What is no assignment and no `send` becomes Opaque.
std::vector<Action> read_actions(const Excerpt& text);

/// Whether any of the actions is not Opaque.
bool has_effect(const std::vector<Action>& actions);

/// Whether a line inside a state starts as `entry /`, `exit:` or `trigger [guard] /` do.
bool starts_activity(std::string_view line);

/// A line inside a state as an internal transition, unless it is prose: it must have an action that
/// can be read, or a trigger with a prefix or a delay. Throws ModelError as read_label() does.
std::optional<Statechart::Transition> read_internal_transition(const Excerpt& line);

}  // namespace sojourn::uml
