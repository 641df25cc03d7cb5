#include "app/studio/page/choice_page.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <utility>

#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {

ChoicePage::ChoicePage(DocumentSource source, const std::vector<std::string>& choices,
                       QWidget* parent)
    : Page(parent), source_(std::move(source)) {
  auto* list = new QListWidget;
  list->setAccessibleName(tr("Models in the file"));
  list->setSpacing(3);
  for (const std::string& choice : choices) list->addItem(to_qt(choice));
  list->setCurrentRow(0);
  QPushButton* open = make_button(tr("Open"), "open", Emphasis::Primary);
  open->setAccessibleName(tr("Open the chosen model"));
  const auto choose = [this, list] {
    if (list->currentItem() == nullptr) return;
    DocumentSource picked = source_;
    picked.machine = list->currentItem()->text();
    Q_EMIT chosen(picked);
  };
  connect(open, &QPushButton::clicked, this, choose);
  connect(list, &QListWidget::itemActivated, this, choose);
  setFocusProxy(list);

  auto* card = new QWidget;
  card->setMaximumSize(560, 420);
  auto* column = new QVBoxLayout(card);
  column->setSpacing(10);
  column->addWidget(plain_label(tr("Which one?"), LabelRole::Title));
  column->addWidget(plain_label(tr("%1 holds several models. Open the file again for another.")
                                    .arg(shortened(source_.title(), 40)),
                                LabelRole::Muted));
  column->addWidget(list, 1);
  column->addWidget(open, 0, Qt::AlignRight);
  (new QHBoxLayout(this))->addWidget(card);
}

}  // namespace sojourn
