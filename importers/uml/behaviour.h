#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "importers/uml/repository.h"

namespace sojourn::uml {

/// Reads the triggers, guards and actions of a repository's elements.
class BehaviourReader {
 public:
  BehaviourReader(const Repository& repository, const std::set<std::string>& signals,
                  Machine& machine)
      : repository_(repository), signals_(signals), machine_(machine) {}

  /// The text of a feature that holds an expression, a constraint or a literal.
  [[nodiscard]] std::string text(const Element& element, std::string_view feature) const;
  /// The actions of a feature such as "entry" or "effect".
  std::vector<Action> actions(const Element& element, std::string_view feature);
  /// What a diagram shows of the behaviours of a feature.
  [[nodiscard]] std::string caption(const Element& element, std::string_view feature) const;

  /// A trigger's event, or the trigger itself if it is one or has none.
  [[nodiscard]] const Element& event_of(const Element& trigger) const;
  /// What the timing calls a trigger; empty if it has no name.
  [[nodiscard]] std::string name_of(const Element& trigger) const;
  /// Sets the trigger, the delay or the condition of a transition. `nameless` is its trigger if
  /// nothing names one.
  void read_event(const Element& trigger, const std::string& nameless,
                  Statechart::Transition& transition);

  /// As read_trigger() and read_label(), but a faulty text becomes a trigger for the timing to
  /// bind.
  void read_trigger_text(std::string_view text, Statechart::Transition& transition);
  void read_label_text(std::string_view text, Statechart::Transition& transition);

 private:
  [[nodiscard]] std::string text_of(const Element& value, int depth) const;
  void add_actions(const Element& behaviour, std::vector<Action>& actions, int depth);
  bool add_steps(const Element& activity, std::vector<Action>& actions);
  void read_time_event(const Element& trigger, const std::string& nameless,
                       Statechart::Transition& transition);

  const Repository& repository_;
  const std::set<std::string>& signals_;
  Machine& machine_;
};

/// Whether a name is one that a tool makes up, such as `Transition3` for the stem "Transition".
bool is_made_up(std::string_view name, std::initializer_list<std::string_view> stems);

/// The text of a note without its HTML.
std::string note_text(std::string_view body);

}  // namespace sojourn::uml
