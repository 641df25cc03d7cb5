#include "editor/chart/chart_text.h"

#include <QFontMetricsF>
#include <QStringList>
#include <algorithm>

#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr qsizetype kShortLabel = 22;
constexpr qsizetype kLongestLine = 60;
constexpr qsizetype kMostLines = 8;

QString action_line(const QString& prefix, const std::vector<Action>& actions) {
  QStringList steps;
  for (const Action& action : actions) {
    steps << (action.kind == Action::Kind::Send ? "send " + to_qt(action.name)
                                                : to_qt(action.name + " = " + action.value.text));
  }
  return shortened(prefix + steps.join("; "), kLongestLine);
}

/// Breaks the line before the first `mark` that lies at or after `from`.
void break_before(QString& text, QChar mark, qsizetype from) {
  if (const qsizetype at = text.indexOf(mark, from); at > 0) text.insert(at, '\n');
}

}  // namespace

QFont state_font() {
  return drawing_font(13, true);
}

QFont chart_label_font() {
  return drawing_font(12);
}

QSizeF text_size(const QString& text, const QFont& font) {
  return text.isEmpty() ? QSizeF(0, 0) : QFontMetricsF(font).size(0, text);
}

QString state_title(const Statechart::Vertex& state) {
  return shortened(to_qt(state.title.empty() ? state.name : state.title).simplified(),
                   kLongestLine);
}

QString state_actions(const Statechart::Vertex& state) {
  QStringList lines;
  if (!state.entry.empty()) lines << action_line("entry / ", state.entry);
  if (!state.exit.empty()) lines << action_line("exit / ", state.exit);
  return lines.join('\n');
}

QString transition_text(const Statechart::Transition& transition) {
  QString text = to_qt(transition.label).replace("\\n", " ").simplified();
  if (text.size() <= kShortLabel) return text;
  // A slash within the guard or within after(...) is a division.
  const qsizetype guard_end = text.indexOf(']');
  const qsizetype delay_end = transition.after ? text.indexOf(')') : 0;
  break_before(text, '/', std::max({guard_end, delay_end, qsizetype{0}}));
  break_before(text, '[', 0);
  if (text.size() - text.lastIndexOf('\n') > kShortLabel + 4) text.replace("; ", ";\n");
  QStringList lines = text.split('\n');
  if (lines.size() > kMostLines) lines = lines.first(kMostLines - 1) << QString(QChar(0x2026));
  for (QString& line : lines) line = shortened(line.trimmed(), kLongestLine);
  return lines.join('\n');
}

QSizeF state_heading(const Statechart::Vertex& state) {
  const QSizeF title = text_size(state_title(state), state_font());
  const QSizeF actions = text_size(state_actions(state), chart_label_font());
  return {std::max(title.width(), actions.width()) + 24,
          kStateTitleHeight + (actions.isEmpty() ? 0 : actions.height() + 10)};
}

}  // namespace sojourn
