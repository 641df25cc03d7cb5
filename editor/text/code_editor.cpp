#include "editor/text/code_editor.h"

#include <QFontDatabase>
#include <QPainter>
#include <QTextBlock>
#include <algorithm>

#include "editor/text/highlighter.h"
#include "editor/theme/theme.h"

namespace sojourn {

CodeEditor::CodeEditor(QWidget* parent)
    : QPlainTextEdit(parent),
      gutter_(new QWidget(this)),
      highlighter_(new Highlighter(document())) {
  QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
  fixed.setPointSizeF(font().pointSizeF() + 1);
  setFont(fixed);
  setFrameShape(NoFrame);
  setLineWrapMode(NoWrap);
  setTabStopDistance(4 * fontMetrics().horizontalAdvance(' '));
  setAcceptDrops(false);  // Dropped files are for the window.
  document()->setDocumentMargin(8);
  gutter_->installEventFilter(this);
  connect(this, &QPlainTextEdit::blockCountChanged, this, &CodeEditor::place_gutter);
  connect(this, &QPlainTextEdit::updateRequest, gutter_, [this] { gutter_->update(); });
}

QString CodeEditor::exact_text() const {
  return document()
      ->toRawText()
      .replace(QChar::ParagraphSeparator, '\n')
      .replace(QChar::LineSeparator, '\n');
}

void CodeEditor::replace_text(const QString& text) {
  const QString old = exact_text();
  if (old == text) return;
  auto head = std::mismatch(old.begin(), old.end(), text.begin(), text.end()).first - old.begin();
  if (head > 0 && old[head - 1].isHighSurrogate()) --head;
  auto tail =
      std::mismatch(old.rbegin(), old.rend() - head, text.rbegin(), text.rend() - head).first -
      old.rbegin();
  if (tail > 0 && old[old.size() - tail].isLowSurrogate()) --tail;
  QTextCursor cursor(document());
  cursor.setPosition(static_cast<int>(head));
  cursor.setPosition(static_cast<int>(old.size() - tail), QTextCursor::KeepAnchor);
  cursor.insertText(text.mid(head, text.size() - head - tail));
  if (old.isEmpty()) {
    moveCursor(QTextCursor::Start);
  } else if (hasFocus()) {
    setTextCursor(cursor);
  }
}

QTextCursor CodeEditor::cursor_at(const SourceLocation& where) const {
  const QTextBlock block =
      document()->findBlockByNumber(std::clamp(where.line, 1, blockCount()) - 1);
  QTextCursor cursor(block);
  cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::MoveAnchor,
                      std::clamp(where.column, 1, block.length()) - 1);
  return cursor;
}

void CodeEditor::go_to(const SourceLocation& where) {
  setTextCursor(cursor_at(where));
  centerCursor();
  setFocus();
}

void CodeEditor::mark(const std::vector<Diagnostic>& problems) {
  QList<QTextEdit::ExtraSelection> marks;
  for (const Diagnostic& problem : problems) {
    const Theme& theme = Theme::current();
    QColor colour = problem.severity == Severity::Error ? theme.error : theme.warning;
    QTextEdit::ExtraSelection word{cursor_at(problem.where), {}};
    QTextEdit::ExtraSelection line = word;
    word.cursor.movePosition(QTextCursor::EndOfWord, QTextCursor::KeepAnchor);
    word.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    word.format.setUnderlineColor(colour);
    colour.setAlphaF(0.1F);
    line.format.setBackground(colour);
    line.format.setProperty(QTextFormat::FullWidthSelection, true);
    marks << line << word;
  }
  setExtraSelections(marks);
}

void CodeEditor::resizeEvent(QResizeEvent* event) {
  QPlainTextEdit::resizeEvent(event);
  place_gutter();
}

void CodeEditor::changeEvent(QEvent* event) {
  QPlainTextEdit::changeEvent(event);
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
    QMetaObject::invokeMethod(highlighter_, &Highlighter::rehighlight, Qt::QueuedConnection);
  }
}

bool CodeEditor::eventFilter(QObject* watched, QEvent* event) {
  if (watched != gutter_) return QPlainTextEdit::eventFilter(watched, event);
  if (event->type() == QEvent::Paint) paint_gutter();
  return false;
}

void CodeEditor::place_gutter() {
  const int room =
      fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 99))) + 16;
  if (viewportMargins().left() != room) setViewportMargins(room, 0, 0, 0);
  gutter_->setGeometry(0, 0, room, height());
}

void CodeEditor::paint_gutter() {
  QPainter painter(gutter_);
  painter.fillRect(gutter_->rect(), Theme::current().surface);
  painter.setPen(Theme::current().muted);
  painter.setFont(font());
  for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
    const double top = blockBoundingGeometry(block).translated(contentOffset()).top();
    if (top > height()) break;
    painter.drawText(QRectF(0, top, gutter_->width() - 4, fontMetrics().height()), Qt::AlignRight,
                     QString::number(block.blockNumber() + 1));
  }
}

}  // namespace sojourn
