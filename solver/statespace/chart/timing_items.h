#pragma once

#include <string>
#include <variant>
#include <vector>

#include "solver/model/model.h"

namespace sojourn::chart {

/// An element of a diagram that its timing must speak of, or may: a row of the timing table.
struct TimingItem {
  enum class Kind {
    Trigger,
    TimeEvent,  ///< One whose delay cannot be read.
    Step,       ///< A transition without a trigger, or with `after`.
    Activity,   ///< A state's `do /`.
    Action,     ///< Of an activity diagram.
    Arrivals,   ///< An initial node.
    Limit,      ///< Of the runs that open arrivals start.
    Lane,
    Branch,
    Guard,
    Effect,
    Parameter,  ///< A name that a time or a probability uses.
    FirstState,
    Unsupported,
  };
  /// A Definition is a CONST.
  using Statement = std::variant<std::monostate, Event, Binding, Definition>;

  Kind kind = Kind::Trigger;
  std::string element;  ///< The name of its event or parameter, or what BIND calls it.
  std::string context;  ///< Where it stands in the diagram, in words.
  /// What it means while the timing says nothing; empty if the timing has to.
  std::string unsaid;
  Statement suggestion;  ///< None where only the user can decide, or nothing is needed.
};

/// All such elements of the model's chart, by kind. Throws ModelError if it is no sound tree.
std::vector<TimingItem> timing_items(const Model& model);

/// What the timing says of the item.
TimingItem::Statement statement_of(const Model& model, const TimingItem& item);
/// Replaces that, in its place; std::monostate removes it.
void set_statement(Model& model, const TimingItem& item, TimingItem::Statement statement);
/// Whether the diagram cannot be solved until the timing speaks of the item.
bool is_open(const Model& model, const TimingItem& item);

/// The events and bindings of the timing that match nothing in the diagram.
std::vector<TimingItem::Statement> unmatched_statements(const Model& model);

}  // namespace sojourn::chart
