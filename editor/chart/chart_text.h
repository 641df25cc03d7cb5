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
/// Its entry, exit and do actions, its time and its internal transitions, a line for each.
QString state_body(const Statechart& chart, int state);
/// The label, with a long one broken before its guard and its effect.
QString transition_text(const Statechart::Transition& transition);
/// The label in one line, and whole.
QString transition_line(const Statechart::Transition& transition);
QString comment_text(const Statechart& chart, const Statechart::Comment& comment);

double title_height(const QString& title);
/// The room for a state's title and body.
QSizeF state_heading(const Statechart& chart, int state);
/// The least room for any vertex, apart from what it holds.
QSizeF symbol_size(const Statechart& chart, int vertex);

}  // namespace sojourn
