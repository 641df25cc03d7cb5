#include "editor/chart/chart_text.h"

#include <QFontMetricsF>
#include <QStringList>
#include <algorithm>

#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr qsizetype kShortLabel = 22;
constexpr qsizetype kLabelColumns = 34;
constexpr qsizetype kBodyColumns = 38;
constexpr qsizetype kMostLines = 8;

/// Breaks a line between words, or anywhere in a script of wide letters that has no spaces.
QStringList wrapped(const QString& line, qsizetype columns, qsizetype most_lines) {
  constexpr char16_t kFirstWide = 0x2e80;
  QStringList lines;
  for (QString rest = line.simplified(); !rest.isEmpty();) {
    qsizetype end = 0;
    for (qsizetype used = 0; end < rest.size() && used < columns; ++end)
      used += rest[end].unicode() >= kFirstWide ? 2 : 1;
    if (end < rest.size() && lines.size() + 1 == most_lines) return lines << shortened(rest, end);
    if (end < rest.size() && rest[end].unicode() < kFirstWide) {
      const qsizetype space = rest.lastIndexOf(' ', end);
      end = space > 0 ? space : std::min(rest.size(), std::max(end, rest.indexOf(' ')));
      end = std::min(end, 2 * columns);
      if (space <= 0 && !rest.contains(' ')) end = std::min(rest.size(), 2 * columns);
    }
    if (end < rest.size() && rest[end].isLowSurrogate()) ++end;
    lines << rest.left(end);
    rest = rest.mid(end).trimmed();
  }
  return lines;
}

QString at_most(QStringList lines, qsizetype most) {
  if (lines.size() > most) lines = lines.first(most - 1) << QString(QChar(0x2026));
  return lines.join('\n');
}

QString actions_text(const std::vector<Action>& actions) {
  QStringList steps;
  for (const Action& action : actions) {
    if (action.kind == Action::Kind::Assign) {
      steps << to_qt(action.name + " = " + action.value.text);
    } else {
      steps << (action.kind == Action::Kind::Send ? "send " : "") + to_qt(action.name);
    }
  }
  return steps.join("; ");
}

QString duration_text(const Statechart::Duration& duration) {
  const bool is_rate = duration.kind == Statechart::Duration::Kind::Exponential;
  return (is_rate ? "rate " : "time ") + to_qt(duration.value.text);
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
  return wrapped(to_qt(state.title.empty() ? state.name : state.title), 24, 4).join('\n');
}

QString state_body(const Statechart& chart, int state) {
  const Statechart::Vertex& vertex = chart.vertices[state];
  QStringList lines;
  const auto add = [&](const QString& line) { lines << wrapped(line, kBodyColumns, 2); };
  if (!vertex.entry.empty()) add("entry / " + actions_text(vertex.entry));
  if (!vertex.activity.empty()) add("do / " + to_qt(vertex.activity));
  if (!vertex.exit.empty()) add("exit / " + actions_text(vertex.exit));
  if (vertex.duration) add(duration_text(*vertex.duration));
  for (const std::string& trigger : vertex.deferred) add(to_qt(trigger) + " / defer");
  for (const Statechart::Transition& transition : chart.transitions) {
    if (transition.is_internal && transition.source == state) add(transition_line(transition));
  }
  return at_most(lines, 2 * kMostLines);
}

QString transition_line(const Statechart::Transition& transition) {
  QString text = to_qt(transition.label).replace("\\n", " ");
  if (text.isEmpty()) {
    text = transition.after ? "after(" + to_qt(transition.after->text) + ")"
                            : to_qt(transition.trigger);
    if (transition.is_else) text += " [else]";
    if (!transition.guard.empty()) text += " [" + to_qt(transition.guard.text) + "]";
    if (!transition.effect.empty()) text += " / " + actions_text(transition.effect);
  }
  if (const QString chance = to_qt(transition.probability.text); !text.contains(chance))
    text += " {" + chance + "}";
  if (transition.duration) text += " {" + duration_text(*transition.duration) + "}";
  return text.simplified();
}

QString transition_text(const Statechart::Transition& transition) {
  QString text = transition_line(transition);
  if (text.size() <= kShortLabel) return text;
  // A slash within the guard or within after(...) is a division.
  const qsizetype guard_end = text.indexOf(']');
  qsizetype delay_end = transition.after ? text.indexOf(')') : 0;
  while (delay_end > 0 && text.left(delay_end + 1).count('(') > text.left(delay_end + 1).count(')'))
    delay_end = text.indexOf(')', delay_end + 1);
  if (!transition.effect.empty())
    break_before(text, '/', std::max({guard_end, delay_end, qsizetype{0}}));
  break_before(text, '[', 0);
  if (text.size() - text.lastIndexOf('\n') > kShortLabel + 4) text.replace("; ", ";\n");
  QStringList lines;
  for (const QString& line : text.split('\n')) lines << wrapped(line, kLabelColumns, 3);
  return at_most(lines, kMostLines);
}

QString comment_text(const Statechart& chart, const Statechart::Comment& comment) {
  QStringList lines;
  if (!comment.box && comment.vertex >= 0 && comment.vertex < std::ssize(chart.vertices))
    lines << state_title(chart.vertices[comment.vertex]).simplified() + ":";
  lines.removeAll(":");
  for (const QString& line : to_qt(comment.text).split('\n'))
    lines << wrapped(line, kBodyColumns, kMostLines);
  return at_most(lines, kMostLines);
}

double title_height(const QString& title) {
  return std::max(28.0, text_size(title, state_font()).height() + 10);
}

QSizeF state_heading(const Statechart& chart, int state) {
  const QString name = state_title(chart.vertices[state]);
  const QSizeF body = text_size(state_body(chart, state), chart_label_font());
  return {std::max(text_size(name, state_font()).width(), body.width()) + 24,
          title_height(name) + (body.isEmpty() ? 0 : body.height() + 10)};
}

QSizeF symbol_size(const Statechart& chart, int vertex) {
  using Kind = Statechart::Vertex::Kind;
  switch (chart.vertices[vertex].kind) {
    case Kind::State: {
      const bool is_plain = chart.vertices[vertex].shape == Statechart::Vertex::Shape::Plain;
      return state_heading(chart, vertex).expandedTo({64, 36}) + QSizeF(is_plain ? 0 : 28, 0);
    }
    case Kind::Initial:
    case Kind::Junction:
      return {14, 14};
    case Kind::Fork:
    case Kind::Join:
      return {70, 6};
    case Kind::EntryPoint:
    case Kind::ExitPoint:
    case Kind::Terminate:
      return {16, 16};
    default:
      return {26, 26};
  }
}

}  // namespace sojourn
