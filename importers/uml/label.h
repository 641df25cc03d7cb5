#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/text/excerpt.h"
#include "solver/model/statechart.h"

namespace sojourn::uml {

/// Reads `trigger [guard] / action; action` into a transition's trigger, delay, guard and effect.
/// Throws ModelError for an unclosed guard or a faulty `after(...)`.
void read_label(const Excerpt& label, Statechart::Transition& transition,
                std::vector<Diagnostic>& warnings);

/// Reads a trigger, `after(...)`, `tm(...)`, `at(...)` or `when(...)`. Throws ModelError for a
/// faulty `after(...)`.
void read_trigger(const Excerpt& trigger, Statechart::Transition& transition,
                  std::vector<Diagnostic>& warnings);

/// Reads what stands between a guard's square brackets: a condition, `else`, or a probability such
/// as `0.3`, `30%` or `p = 0.3`. A condition is added to the one that the transition has.
void read_guard(const Excerpt& guard, Statechart::Transition& transition);

/// Reads actions with `;` between them. What is no assignment and no `send` becomes Opaque, and so
/// does the whole of a text that branches or loops.
std::vector<Action> read_actions(const Excerpt& text);

/// Whether any of the actions is not Opaque.
bool has_effect(const std::vector<Action>& actions);

/// Whether a line inside a state starts as `entry /`, `exit:` or `trigger [guard] /` do.
bool starts_activity(std::string_view line);

/// Reads a line inside a state: `entry /`, `exit /`, `do /` or `trigger / defer` into the state, or
/// an internal transition, which it returns. That must have an action that can be read, or a
/// trigger with a prefix or a delay; else the line is prose. Throws ModelError as read_label()
/// does.
std::optional<Statechart::Transition> read_state_line(const Excerpt& line,
                                                      Statechart::Vertex& state,
                                                      std::vector<Diagnostic>& warnings);

/// Whether a trigger starts with `EXP_`, `DET_`, `IMM_` or `GEN_`.
bool has_timing_prefix(std::string_view trigger);

/// Takes an expression from a lexer over `text`. Throws ModelError.
Formula take_formula(Lexer& lexer, std::string_view text);

/// A longer formula around `inner`, whose own tokens keep their columns.
Formula wrap(const std::string& before, const Formula& inner, const std::string& after);

}  // namespace sojourn::uml
