#include "editor/fields/expression_field.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QPainter>
#include <QStringListModel>
#include <utility>

#include "editor/theme/theme.h"

namespace sojourn {

ExpressionField::ExpressionField(const Document& document, FormulaSetter put, QWidget* parent)
    : QLineEdit(parent),
      document_(document),
      put_(std::move(put)),
      offers_(new QStringListModel(this)),
      completer_(new QCompleter(offers_, this)) {
  setAcceptDrops(false);  // Dropped files are for the window.
  completer_->setWidget(this);
  connect(completer_, qOverload<const QString&>(&QCompleter::activated), this,
          &ExpressionField::complete);
  connect(this, &QLineEdit::textEdited, this, [this] {
    check();
    offer_names();
  });
}

void ExpressionField::set_extra_words(QStringList words) {
  extra_words_ = std::move(words);
}

void ExpressionField::check() {
  const QString found =
      text().trimmed().isEmpty() ? QString() : formula_fault(document_.model(), text(), put_);
  if (std::exchange(fault_, found) == found) return;
  setAccessibleDescription(fault_);
  update();
  Q_EMIT fault_changed(fault_);
}

QString ExpressionField::word_before_cursor() const {
  const QString before = text().left(cursorPosition());
  qsizetype begin = before.size();
  while (begin > 0 && (before[begin - 1].isLetterOrNumber() || before[begin - 1] == '_')) --begin;
  if (before.left(begin).count('"') % 2 == 1) begin = before.lastIndexOf('"');
  return before.mid(begin);
}

void ExpressionField::offer_names() {
  const QString word = word_before_cursor();
  QStringList names;
  if (!word.isEmpty() && !word.front().isDigit())
    names = extra_words_ + completions_in(document_.model());
  if (names.contains(word)) names.clear();
  names.removeIf([&](const QString& name) {
    return !name.startsWith(word, Qt::CaseInsensitive) &&
           !name.startsWith('"' + word, Qt::CaseInsensitive);
  });
  offers_->setStringList(names);
  if (names.isEmpty()) {
    completer_->popup()->hide();
    return;
  }
  completer_->popup()->setAccessibleName(tr("Completions"));
  completer_->complete();
  completer_->popup()->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

void ExpressionField::complete(const QString& name) {
  cursorBackward(true, static_cast<int>(word_before_cursor().size()));
  insert(name);
  completer_->popup()->hide();
}

void ExpressionField::paintEvent(QPaintEvent* event) {
  QLineEdit::paintEvent(event);
  if (fault_.isEmpty()) return;
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(Theme::current().error, 1.5));
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.75, 0.75, -0.75, -0.75), 5, 5);
}

bool ExpressionField::event(QEvent* event) {
  if (event->type() == QEvent::KeyPress && offers_->rowCount() > 0 &&
      completer_->popup()->isVisible()) {
    const int key = static_cast<QKeyEvent*>(event)->key();
    const QModelIndex offer = completer_->popup()->currentIndex();
    if (offer.isValid() && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab)) {
      complete(offer.data().toString());
      event->accept();
      return true;
    }
  }
  return QLineEdit::event(event);
}

}  // namespace sojourn
