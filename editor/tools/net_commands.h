#pragma once

#include <QString>
#include <array>
#include <functional>
#include <optional>

#include "editor/net/hit.h"

namespace sojourn {

class NetEditor;

/// In the order of the enumeration.
inline constexpr std::array kTimings{Timing::Immediate, Timing::Exponential, Timing::Deterministic,
                                     Timing::General};
QString timing_name(Timing timing);
/// "Tokens", "Rate", "Multiplicity" and so on.
QString value_name(ItemRef::Kind kind, Timing timing);

// What menus and keys do to the selection. Each is one step, and does nothing while the net cannot
// be edited.

/// A transition of that timing, or a place if there is none.
void add_node_at(NetEditor& editor, QPointF centre, std::optional<Timing> timing);
void remove_bend(NetEditor& editor, const Hit& bend);
void delete_selection(NetEditor& editor);
/// Adds to the tokens of the places and the multiplicity of the arcs.
void step_selection(NetEditor& editor, int step);
void measure_selection(NetEditor& editor);
/// Applies one of the edits of editor/edits/arranging.h.
void arrange_selection(NetEditor& editor, const QString& text,
                       const std::function<void(Model&, const Selection&)>& arrange);

/// The clipboard holds the text of a .sjn file. Copying works while the document is locked too.
void copy_selection(const NetEditor& editor);
void cut_selection(NetEditor& editor);
/// With its middle at the point, or else in the middle of the view.
void paste_clipboard(NetEditor& editor, std::optional<QPointF> at);
void duplicate_selection(NetEditor& editor);

}  // namespace sojourn
