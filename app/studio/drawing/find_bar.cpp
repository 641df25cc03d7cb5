#include "app/studio/drawing/find_bar.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "editor/canvas/model_view.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {

FindBar::FindBar(Document& document, ModelView& view, QWidget* parent)
    : QWidget(parent), document_(document), view_(view), field_(new QLineEdit), count_(new QLabel) {
  field_->setAccessibleName(tr("Find"));
  field_->setPlaceholderText(tr("Find a name or a note; Enter goes to the next"));
  count_->setAccessibleName(tr("Matches"));
  count_->setProperty("role", "muted");
  auto* shut = new QToolButton;
  shut->setIcon(themed_icon("close"));
  shut->setAccessibleName(tr("Close the find bar"));
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(6, 4, 6, 4);
  row->addWidget(field_, 1);
  row->addWidget(count_);
  row->addWidget(shut);
  connect(field_, &QLineEdit::textEdited, this, [this] { show_match(0); });
  connect(shut, &QToolButton::clicked, this, &FindBar::close_bar);
}

void FindBar::open() {
  show();
  field_->setFocus();
  field_->selectAll();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
  if (event->key() == Qt::Key_Escape) {
    close_bar();
  } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
    show_match(index_ + (event->modifiers().testFlag(Qt::ShiftModifier) ? -1 : 1));
  } else {
    QWidget::keyPressEvent(event);
  }
}

std::vector<ItemRef> FindBar::matches() const {
  const QString wanted = field_->text().trimmed();
  std::vector<ItemRef> whole;
  std::vector<ItemRef> partial;
  const auto search = [&](ItemRef::Kind kind, const auto& items, auto text_of) {
    for (std::size_t i = 0; i < items.size() && !wanted.isEmpty(); ++i) {
      const QString text = to_qt(items[i].*text_of);
      if (!text.contains(wanted, Qt::CaseInsensitive)) continue;
      (text.size() == wanted.size() ? whole : partial).push_back({kind, i});
    }
  };
  search(ItemRef::Kind::Place, document_.model().places, &Place::name);
  search(ItemRef::Kind::Event, document_.model().events, &Event::name);
  search(ItemRef::Kind::Note, document_.model().notes, &Note::text);
  whole.insert(whole.end(), partial.begin(), partial.end());
  return whole;
}

void FindBar::show_match(int index) {
  const std::vector<ItemRef> found = matches();
  const auto count = static_cast<int>(found.size());
  if (count == 0) {
    count_->setText(field_->text().isEmpty() ? QString() : tr("No match"));
    return;
  }
  index_ = (index + count) % count;
  count_->setText(tr("%1 of %2").arg(index_ + 1).arg(count));
  document_.select({found[index_]});
  view_.reveal(found[index_]);
}

void FindBar::close_bar() {
  view_.setFocus();
  hide();
}

}  // namespace sojourn
