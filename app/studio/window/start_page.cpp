#include "app/studio/window/start_page.h"

#include <QBoxLayout>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

#include "app/studio/files/recent_files.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

QWidget* picture_of(const QIcon& icon, int size) {
  auto* picture = new QToolButton;
  picture->setIcon(icon);
  picture->setIconSize({size, size});
  picture->setFocusPolicy(Qt::NoFocus);
  picture->setAttribute(Qt::WA_TransparentForMouseEvents);
  return picture;
}

QPushButton* card_of(const Example& example) {
  auto* card = new QPushButton;
  card->setAccessibleName(example.title);
  card->setAccessibleDescription(example.summary);
  card->setCursor(Qt::PointingHandCursor);
  card->setAutoDefault(true);
  const int line = card->fontMetrics().height();
  card->setFixedSize(24 * line, 3 * line + 36);
  QLabel* summary = plain_label(example.summary, LabelRole::Muted);
  summary->setWordWrap(true);
  summary->setAlignment(Qt::AlignTop);
  auto* grid = new QGridLayout(card);
  grid->setContentsMargins(10, 14, 12, 10);
  grid->setVerticalSpacing(3);
  const QIcon icon = themed_icon(example.is_diagram ? "diagram" : "net", &Theme::accent);
  grid->addWidget(picture_of(icon, 32), 0, 0, 2, 1, Qt::AlignTop);
  grid->addWidget(plain_label(example.title, LabelRole::Heading), 0, 1);
  grid->addWidget(summary, 1, 1);
  grid->setRowStretch(1, 1);
  return card;
}

}  // namespace

StartPage::StartPage(QWidget* parent)
    : QWidget(parent),
      recent_heading_(plain_label(tr("Recent files"), LabelRole::Heading)),
      recent_(new QGridLayout) {
  QPushButton* fresh = make_button(tr("New net"), "new", Emphasis::Primary);
  connect(fresh, &QPushButton::clicked, this, &StartPage::new_wanted);
  QPushButton* open = make_button(tr("Open a model…"), "open");
  connect(open, &QPushButton::clicked, this, &StartPage::open_wanted);
  auto* head = new QGridLayout;
  head->setVerticalSpacing(0);
  head->addWidget(picture_of(themed_icon("sojourn"), 56), 0, 0, 2, 1);
  head->addWidget(plain_label(tr("Sojourn"), LabelRole::Title), 0, 1);
  head->addWidget(
      plain_label(tr("Stochastic Petri nets and timed UML state diagrams"), LabelRole::Muted), 1,
      1);
  head->addWidget(fresh, 0, 2, 2, 1);
  head->addWidget(open, 0, 3, 2, 1);
  recent_->setVerticalSpacing(0);
  recent_->setColumnStretch(0, 1);
  recent_->setColumnStretch(1, 1);
  head->setColumnStretch(1, 1);

  auto* cards = new QGridLayout;
  cards->setSpacing(12);
  for (const Example& example : examples()) {
    QPushButton* card = card_of(example);
    connect(card, &QPushButton::clicked, this,
            [this, &example] { Q_EMIT example_chosen(example); });
    cards->addWidget(card, cards->count() / 2, cards->count() % 2);
  }

  auto* column = new QVBoxLayout;
  column->setSpacing(12);
  column->addStretch(2);
  column->addLayout(head);
  column->addSpacing(20);
  column->addWidget(recent_heading_);
  column->addLayout(recent_);
  column->addWidget(plain_label(tr("Examples"), LabelRole::Heading));
  column->addLayout(cards);
  column->addWidget(plain_label(tr("You can also drop a file on this window."), LabelRole::Muted));
  column->addStretch(3);
  auto* row = new QHBoxLayout(this);
  row->addStretch(1);
  row->addLayout(column);
  row->addStretch(1);
}

void StartPage::showEvent(QShowEvent* event) {
  QWidget::showEvent(event);
  while (recent_->count() > 0) delete recent_->itemAt(0)->widget();
  for (const DocumentSource& source : recent_files()) {
    QPushButton* link = make_button(shortened(source.title(), 40).replace('&', "&&"), "recent");
    link->setAccessibleName(source.title());
    link->setToolTip(plain_tooltip(source.file));
    link->setProperty("link", true);
    link->setCursor(Qt::PointingHandCursor);
    link->setAutoDefault(true);
    link->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(link, &QPushButton::clicked, this, [this, source] { Q_EMIT file_chosen(source); });
    recent_->addWidget(link, recent_->count() / 2, recent_->count() % 2);
  }
  recent_heading_->setVisible(recent_->count() > 0);
}

}  // namespace sojourn
