#include "app/studio/help/manual_window.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>
#include <QShortcut>
#include <QToolButton>

#include "app/gallery/gallery.h"
#include "app/studio/help/manual_view.h"
#include "app/studio/widgets/parts.h"
#include "editor/document/model_text.h"
#include "editor/theme/icons.h"

namespace sojourn {
namespace {

constexpr auto kManualIndex = "index.md";
constexpr int kPageFileRole = Qt::UserRole;
constexpr int kPageTextRole = Qt::UserRole + 1;

QDir manual_folder() {
  return {qt_path(data_folder() / "manual")};
}

QString manual_text(const QString& page) {
  QFile file(manual_folder().filePath(page));
  return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

}  // namespace

std::vector<ManualPage> tutorials() {
  return {{QObject::tr("Draw and animate"), "tutorial-draw.md"},
          {QObject::tr("Import and time"), "tutorial-import.md"},
          {QObject::tr("Ask what if"), "tutorial-what-if.md"}};
}

void show_manual(QWidget& window, const QString& link) {
  auto* manual = window.findChild<ManualWindow*>();
  if (manual == nullptr) manual = new ManualWindow(&window);
  manual->show();
  if (!link.isEmpty()) manual->view().show_page(link);
  manual->raise();
  manual->activateWindow();
}

ManualWindow::ManualWindow(QWidget* parent)
    : QWidget(parent, Qt::Window),
      view_(new ManualView(manual_folder())),
      search_(make_field(tr("Search the manual"), tr("Search"))),
      pages_(new QListWidget) {
  setWindowTitle(tr("Manual"));
  resize(QSize(1120, 800).boundedTo(screen()->availableSize()));
  pages_->setAccessibleName(tr("Manual pages"));
  pages_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  search_->setToolTip(tr("Enter goes to the next place"));
  auto* back = new QToolButton;
  back->setIcon(themed_icon("step-back"));
  back->setAccessibleName(tr("Back"));
  back->setToolTip(back->accessibleName());
  back->setShortcut(QKeySequence::Back);
  back->setEnabled(false);
  auto* tools = new QHBoxLayout;
  tools->addWidget(back);
  tools->addWidget(search_, 1);
  auto* side = new QWidget;
  side->setFixedWidth(16 * fontMetrics().height());
  auto* column = new QVBoxLayout(side);
  column->addLayout(tools);
  column->addWidget(pages_, 1);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(0);
  row->addWidget(side);
  row->addWidget(view_, 1);
  list_pages();

  connect(back, &QToolButton::clicked, view_, &QTextBrowser::backward);
  connect(view_, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
  connect(view_, &QTextBrowser::sourceChanged, this, &ManualWindow::mark_page);
  connect(pages_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
    if (item == nullptr) return;
    view_->show_page(item->data(kPageFileRole).toString());
    if (!search_->text().isEmpty()) view_->show_next(search_->text());
  });
  connect(search_, &QLineEdit::textChanged, this, &ManualWindow::search);
  connect(search_, &QLineEdit::returnPressed, this, &ManualWindow::find_next);
  new QShortcut(QKeySequence::Find, this, [this] {
    search_->setFocus();
    search_->selectAll();
  });
  for (const char* keys : {"Ctrl+W", "Esc"})
    new QShortcut(QKeySequence(keys), this, [this] { close(); });
  view_->show_page(kManualIndex);
  view_->setFocus();
}

void ManualWindow::list_pages() {
  const auto add = [this](const QString& title, const QString& file) {
    auto* item = new QListWidgetItem(title, pages_);
    item->setSizeHint({0, fontMetrics().height() + 5});
    item->setData(kPageFileRole, file);
    item->setData(kPageTextRole, manual_text(file).simplified());
  };
  add(tr("Contents"), kManualIndex);
  const QRegularExpression entry(R"(^## (.+)$|^\| \[(.+?)\]\((.+?)\))",
                                 QRegularExpression::MultilineOption);
  for (const QRegularExpressionMatch& match : entry.globalMatch(manual_text(kManualIndex))) {
    if (match.captured(1).isEmpty()) {
      add(match.captured(2), match.captured(3));
      continue;
    }
    auto* heading = new QListWidgetItem(match.captured(1), pages_);
    heading->setFlags(Qt::NoItemFlags);
    heading->setTextAlignment(Qt::AlignBottom);
    heading->setSizeHint({0, 2 * fontMetrics().height()});
    QFont bold = font();
    bold.setBold(true);
    heading->setFont(bold);
  }
}

void ManualWindow::mark_page(const QUrl& shown) {
  const QSignalBlocker quiet(pages_);
  for (int row = 0; row < pages_->count(); ++row) {
    if (pages_->item(row)->data(kPageFileRole) == shown.fileName()) pages_->setCurrentRow(row);
  }
}

void ManualWindow::search() {
  const QString wanted = search_->text();
  {
    const QSignalBlocker quiet(pages_);
    for (int row = 0; row < pages_->count(); ++row) {
      QListWidgetItem& item = *pages_->item(row);
      item.setHidden(!item.data(kPageTextRole).toString().contains(wanted, Qt::CaseInsensitive));
    }
  }
  if (wanted.isEmpty()) return;
  view_->moveCursor(QTextCursor::Start);
  find_next();
}

void ManualWindow::find_next() {
  const QString wanted = search_->text();
  if (wanted.isEmpty() || view_->show_next(wanted)) return;
  const int first = pages_->currentRow();
  for (int step = 1; step <= pages_->count(); ++step) {
    const QListWidgetItem& item = *pages_->item((first + step) % pages_->count());
    if (item.isHidden()) continue;
    view_->show_page(item.data(kPageFileRole).toString());
    view_->moveCursor(QTextCursor::Start);
    if (view_->show_next(wanted)) return;
  }
}

}  // namespace sojourn
