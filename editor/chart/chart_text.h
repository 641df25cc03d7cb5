#pragma once

#include <QFont>
#include <QSizeF>
#include <QString>

#include "solver/model/statechart.h"

namespace sojourn {

// What a statechart's drawing says, and in which fonts: shared by its layout and its items.

QFont state_font();
QFont chart_label_font();
/// The room that lines of text take; empty for no text.
QSizeF text_size(const QString& text, const QFont& font);

QString state_title(const Statechart::Vertex& state);
/// Its entry and exit actions, a line for each.
QString state_actions(const Statechart::Vertex& state);
/// The label, with a long one broken before its guard and its effect.
QString transition_text(const Statechart::Transition& transition);

inline constexpr double kStateTitleHeight = 28;
/// The room for a state's title and actions.
QSizeF state_heading(const Statechart::Vertex& state);

}  // namespace sojourn
