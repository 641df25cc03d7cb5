#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/model.h"

/// What a timing file calls the elements of a diagram. Names come from the drawing and not from
/// the export's identifiers, so they can be typed, and they survive a change of tool.
namespace sojourn::chart {

/// The chart with a name for each nameless pseudostate, such as `choice after Idle`, and a key of
/// its own for each transition: `Source -> Target`, then ` : trigger` if it has one. Throws
/// ModelError as Hierarchy does.
Statechart with_names(Statechart chart);

/// The names of each vertex in expressions: `Inner`, `Outer.Inner`, and so on outwards.
std::vector<std::vector<std::string>> paths_of(const Statechart& chart);
/// For each vertex, the shortest of its paths that means it alone, or else the first.
std::vector<std::string> short_names(const Statechart& chart);

/// Such as "fork" or "exit point".
std::string_view kind_name(Statechart::Vertex::Kind kind);

/// The text with single spaces and without double quotes.
std::string plain_text(std::string_view text);
/// `[guard]`
std::string guard_key(const Formula& guard);
/// `/ action`
std::string action_key(const Action& action);
/// `State defers trigger`
std::string deferral_key(const std::string& state, const std::string& trigger);
/// The event that times a state's activity.
std::string activity_key(const Statechart::Vertex& state);

/// A trigger as the name of an event, with the kind that its prefix asks for.
struct Reference {
  std::string name;
  std::optional<Timing> prefix;
};
Reference split_prefix(const std::string& trigger);
/// `a, b` is either trigger; the commas of `call(a, b)` are part of one.
std::vector<std::string> split_list(const std::string& triggers);
/// The event of the timing that a trigger or an action refers to; null if there is none.
const Event* event_of(const Model& model, const std::string& trigger);
/// A transition's triggers, one by one.
std::vector<std::string> triggers_of(const Model& model, const Statechart::Transition& transition);
std::string_view keyword_of(Timing timing);
/// An event of that name which takes the time.
Event timed_event(const std::string& name, const Statechart::Duration& duration,
                  const Origin& origin);

/// Whether it fires as soon as it can: it has no trigger, no delay and no timing of its own.
bool is_untimed(const Model& model, const Statechart::Transition& transition);

/// The names that a diagram's formulas may use.
class Vocabulary {
 public:
  Vocabulary(const Model& model, const Statechart& named);

  /// The undefined names in a formula; nothing if it is no expression, or calls what is undefined.
  [[nodiscard]] std::optional<std::set<std::string>> unknown_in(const Formula& formula) const;
  [[nodiscard]] bool can_read(const Formula& formula) const;
  /// False for an Opaque action.
  [[nodiscard]] bool can_read(const Action& action) const;
  [[nodiscard]] bool knows(const std::string& name) const { return names_.contains(name); }

 private:
  bool gather(const Syntax& syntax, std::set<std::string>& unknown) const;
  [[nodiscard]] bool has_function(const std::string& name) const;

  std::set<std::string> names_;
  std::set<std::string> variables_;
  std::vector<std::string> functions_;
};

/// Calls `visit` with every list of actions of a statechart.
template <typename Chart, typename Visit>
void for_each_action_list(Chart& chart, const Visit& visit) {
  for (auto& vertex : chart.vertices) {
    visit(vertex.entry);
    visit(vertex.exit);
  }
  for (auto& transition : chart.transitions) visit(transition.effect);
}

template <typename Visit>
void for_each_action(const Statechart& chart, const Visit& visit) {
  for_each_action_list(chart, [&](const std::vector<Action>& actions) {
    for (const Action& action : actions) visit(action);
  });
}

/// The internal events that the chart sends.
std::set<std::string> sent_events(const Statechart& chart);

}  // namespace sojourn::chart
