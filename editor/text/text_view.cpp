#include "editor/text/text_view.h"

#include <QKeyEvent>
#include <QScopedValueRollback>

#include "editor/theme/text.h"

namespace sojourn {

TextView::TextView(Document& document, DocumentFile& file, QWidget* parent)
    : CodeEditor(parent), document_(document), file_(file) {
  setAccessibleName(tr("Text"));
  setPlaceholderText(tr("PLACE Queue 0;"));
  setUndoRedoEnabled(false);
  pause_.setSingleShot(true);
  pause_.setInterval(500);
  connect(&pause_, &QTimer::timeout, this, &TextView::commit);
  connect(this, &QPlainTextEdit::textChanged, &pause_, qOverload<>(&QTimer::start));
  connect(&document, &Document::changed, this, &TextView::refresh);
  connect(&document, &Document::source_changed, this, &TextView::refresh);
  connect(&document, &Document::locked_changed, this, [this] {
    setReadOnly(document_.is_locked());
    pause_.start();
  });
}

void TextView::commit() {
  pause_.stop();
  const QString typed = exact_text();
  if (typed == agreed_ || document_.is_locked()) return;
  agreed_ = typed;
  const QScopedValueRollback committing(is_committing_, true);
  file_.set_text(typed.toStdString(), tr("Typing"));
}

void TextView::refresh() {
  // Hidden, it catches up when it is shown; and typing that is not yet committed comes first.
  if (is_committing_ || !isVisible() || exact_text() != agreed_) return;
  replace_text(to_qt(file_.text()));
  agreed_ = exact_text();
  Q_EMIT refreshed();
}

void TextView::keyPressEvent(QKeyEvent* event) {
  const bool undoes = event->matches(QKeySequence::Undo);
  if (!undoes && !event->matches(QKeySequence::Redo)) {
    CodeEditor::keyPressEvent(event);
    return;
  }
  if (document_.is_locked()) return;
  commit();
  if (undoes) {
    document_.undo_stack().undo();
  } else {
    document_.undo_stack().redo();
  }
}

void TextView::focusOutEvent(QFocusEvent* event) {
  commit();
  CodeEditor::focusOutEvent(event);
}

void TextView::showEvent(QShowEvent* event) {
  CodeEditor::showEvent(event);
  refresh();
}

}  // namespace sojourn
