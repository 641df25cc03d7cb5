#include "app/studio/gallery/start_page.h"

#include <QBoxLayout>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

#include "app/studio/files/recent_files.h"
#include "app/studio/gallery/gallery_view.h"
#include "app/studio/help/manual_window.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kRecentColumns = 4;

QPushButton* make_link(const QString& text, const QString& icon) {
  QPushButton* link = make_button(shortened(text, 40).replace('&', "&&"), icon);
  link->setAccessibleName(text);
  link->setProperty("link", true);
  link->setCursor(Qt::PointingHandCursor);
  link->setAutoDefault(true);
  return link;
}

}  // namespace

StartPage::StartPage()
    : source_{{}, {}, tr("Examples")},
      recent_heading_(plain_label(tr("Recent files"), LabelRole::Heading)),
      recent_(new QGridLayout) {
  recent_->setVerticalSpacing(0);
  for (int column = 0; column < kRecentColumns; ++column) recent_->setColumnStretch(column, 1);
  auto* gallery = new GalleryView;
  connect(gallery, &GalleryView::chosen, this, &StartPage::example_chosen);

  auto* sheet = new QWidget;
  sheet->setMaximumWidth(100 * fontMetrics().height());
  auto* column = new QVBoxLayout(sheet);
  column->setContentsMargins(24, 8, 24, 24);
  column->setSpacing(8);
  column->addLayout(make_head());
  column->addLayout(make_tutorial_links());
  column->addWidget(recent_heading_);
  column->addLayout(recent_);
  column->addWidget(gallery);
  column->addStretch(1);
  auto* scroll = new QScrollArea;
  scroll->setWidget(sheet);
  scroll->setWidgetResizable(true);
  scroll->setAlignment(Qt::AlignHCenter);
  scroll->setFrameShape(QFrame::NoFrame);
  auto* whole = new QHBoxLayout(this);
  whole->setContentsMargins({});
  whole->addWidget(scroll);
  setFocusProxy(scroll);
}

QLayout* StartPage::make_head() {
  QPushButton* fresh = make_button(tr("New net"), "new", Emphasis::Primary);
  connect(fresh, &QPushButton::clicked, this, &StartPage::new_wanted);
  QPushButton* open = make_button(tr("Open a model…"), "open");
  connect(open, &QPushButton::clicked, this, &StartPage::open_wanted);
  auto* logo = new QLabel;
  logo->setPixmap(themed_icon("sojourn").pixmap(QSize(56, 56), devicePixelRatioF()));
  QLabel* motto = plain_label(
      tr("Stochastic Petri nets and timed UML diagrams. Click an example for its curves, or drop a "
         "model or a trace on this window."),
      LabelRole::Muted);
  motto->setWordWrap(true);
  auto* head = new QGridLayout;
  head->setVerticalSpacing(0);
  head->addWidget(logo, 0, 0, 2, 1);
  head->addWidget(plain_label(tr("Sojourn"), LabelRole::Title), 0, 1);
  head->addWidget(motto, 1, 1);
  head->addWidget(fresh, 0, 2, 2, 1);
  head->addWidget(open, 0, 3, 2, 1);
  head->setColumnStretch(1, 1);
  return head;
}

QLayout* StartPage::make_tutorial_links() {
  auto* row = new QHBoxLayout;
  row->addWidget(plain_label(tr("Tutorials"), LabelRole::Heading));
  for (const ManualPage& tutorial : tutorials()) {
    QPushButton* link = make_link(tutorial.title, "manual");
    connect(link, &QPushButton::clicked, this,
            [this, file = tutorial.file] { show_manual(*window(), file); });
    row->addWidget(link);
  }
  row->addStretch(1);
  return row;
}

void StartPage::showEvent(QShowEvent* event) {
  Page::showEvent(event);
  while (recent_->count() > 0) delete recent_->itemAt(0)->widget();
  for (const DocumentSource& source : recent_files()) {
    QPushButton* link = make_link(source.title(), "recent");
    link->setToolTip(plain_tooltip(source.file));
    link->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(link, &QPushButton::clicked, this, [this, source] { Q_EMIT file_chosen(source); });
    recent_->addWidget(link, recent_->count() / kRecentColumns, recent_->count() % kRecentColumns);
  }
  recent_heading_->setVisible(recent_->count() > 0);
}

}  // namespace sojourn
