#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "solver/model/renaming.h"

namespace sojourn {

/// The wanted name if nothing in the model has or mentions it, else the same with the next free
/// number at its end: `Queue2` for `Queue`, `P4` for `P1`.
std::string unique_name(const Model& model, const std::string& wanted);
/// The same among these names, which gain the result.
std::string take_unique_name(std::set<std::string>& taken, const std::string& wanted);

[[nodiscard]] bool is_node(ItemRef item);
/// For a place or a transition.
Symbol symbol_of(ItemRef node);
/// The place or transition that arcs mean by the name.
std::optional<ItemRef> find_node(const Model& net, const std::string& name);
Selection all_items(const Model& net);

ItemRef add_place(Model& net, Point centre);
ItemRef add_transition(Model& net, Timing timing, Point centre);
ItemRef add_note(Model& net, const std::string& text, Point corner);
/// Joins a place and a transition. An inhibitor starts at the place, whichever is given first.
/// If the net has that arc already, it is given instead. Nothing for two nodes of one kind.
std::optional<ItemRef> add_arc(Model& net, ItemRef from, ItemRef to, bool inhibitor = false);

/// A place's tokens, a transition's rate, delay or weight, or an arc's multiplicity.
const Formula& value_of(const Model& net, ItemRef item);
/// A multiplicity of 1 is left out, and no tokens are 0.
void set_value(Model& net, ItemRef item, const std::string& text);
/// Adds to a place's tokens or an arc's multiplicity, where that is a plain number.
void step_value(Model& net, ItemRef item, int step);
/// Adds the measure of a place's mean tokens or a transition's throughput, unless the model has it,
/// and gives its name.
std::string add_measure_of(Model& net, ItemRef node);
/// That measure, under a name that may be taken.
Definition usual_measure(const Model& net, ItemRef node);

/// Also drops the clauses that the new kind cannot have, and turns a delay into a distribution.
void set_timing(Event& event, Timing timing);
/// An arc that leads to a place is turned round to become an inhibitor.
void set_inhibitor(Model& net, std::size_t arc, bool inhibitor);
/// An inhibitor stays as it is.
void reverse_arc(Arc& arc);
enum class ArcEnd { Tail, Head };
/// Moves one end to another node of the same kind, keeping the multiplicity and the bends. Gives
/// false, and changes nothing, if the net has that arc already.
bool reattach_arc(Model& net, std::size_t arc, ArcEnd end, ItemRef node);

/// Removes the items and the arcs of the nodes among them. Gives the formulas that still name one
/// of those nodes, as references_to() does.
std::vector<std::string> remove_items(Model& net, const Selection& items);
/// The same for anything that has a name.
std::vector<std::string> remove_symbols(Model& model, const std::set<Symbol>& symbols);

}  // namespace sojourn
