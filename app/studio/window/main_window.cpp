#include "app/studio/window/main_window.h"

#include <QDropEvent>
#include <QFileDialog>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QTabWidget>

#include "app/studio/page/document_page.h"
#include "app/studio/page/failure_page.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/window/commands.h"
#include "app/studio/window/start_page.h"
#include "editor/document/loading.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

QStringList local_files(const QMimeData& data) {
  QStringList files;
  for (const QUrl& url : data.urls()) {
    if (url.isLocalFile()) files << url.toLocalFile();
  }
  return files;
}

QString absolute_path(const QString& file) {
  return file.isEmpty() ? file : QFileInfo(file).absoluteFilePath();
}

QFileDialog* file_dialog(MainWindow& window, const QString& title, const QString& filter) {
  const Page* page = window.current_page();
  const bool from_file = page != nullptr && page->source().example_title.isEmpty();
  const QString folder = from_file ? QFileInfo(page->source().file).path() : QString();
  auto* dialog = new QFileDialog(&window, title, folder, filter + QObject::tr(";;All files (*)"));
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  return dialog;
}

}  // namespace

MainWindow::MainWindow(QWidget* parent)
    : QMainWindow(parent), stack_(new QStackedWidget), tabs_(new QTabWidget) {
  auto* start = new StartPage;
  tabs_->setAccessibleName(tr("Open models"));
  tabs_->setTabsClosable(true);
  tabs_->setMovable(true);
  stack_->addWidget(start);
  stack_->addWidget(tabs_);
  setCentralWidget(stack_);
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);
  resize(QSize(1440, 860).boundedTo(screen()->availableSize()));

  connect(start, &StartPage::example_chosen, this, &MainWindow::open_example);
  connect(start, &StartPage::open_wanted, this, &MainWindow::choose_files);
  connect(tabs_, &QTabWidget::tabCloseRequested, this, &MainWindow::remove_page);
  connect(tabs_, &QTabWidget::currentChanged, this, &MainWindow::follow_current_tab);
  new Commands(*this);
}

MainWindow::~MainWindow() {
  // Tabs that close during destruction must not call back.
  tabs_->disconnect(this);
}

void MainWindow::new_net() {
  const DocumentSource source{{}, {}, tr("Untitled %1").arg(++untitled_count_)};
  insert_page(tabs_->count(), make_page(std::make_unique<Document>(LoadedModel{}, source)));
}

void MainWindow::open_file(const QString& file, const QString& timing) {
  open({absolute_path(file), absolute_path(timing), {}});
}

void MainWindow::open_example(const Example& example) {
  if (!open(example_files_.source_of(example))) return;
  if (const DocumentPage* page = current_document_page()) page->plot().form().suggest(example.plot);
}

void MainWindow::choose_files() {
  QFileDialog* dialog =
      file_dialog(*this, tr("Open a model"), tr("Models (*.sjn *.puml *.plantuml *.pu)"));
  dialog->setFileMode(QFileDialog::ExistingFiles);
  connect(dialog, &QFileDialog::filesSelected, this, [this](const QStringList& files) {
    for (const QString& file : files) open_file(file);
  });
  dialog->open();
}

void MainWindow::choose_timing() {
  if (current_page() == nullptr) return;
  QFileDialog* dialog = file_dialog(*this, tr("Choose the diagram's timing file"),
                                    tr("Timing (*.timing *.sjn *.txt)"));
  dialog->setFileMode(QFileDialog::ExistingFile);
  connect(dialog, &QFileDialog::fileSelected, this,
          [this, diagram = current_page()->source().file](const QString& timing) {
            replace_current({diagram, timing, {}});
          });
  dialog->open();
}

void MainWindow::reload() {
  if (const Page* page = current_page()) replace_current(page->source());
}

void MainWindow::close_tab() {
  remove_page(tabs_->currentIndex());
}

Page* MainWindow::current_page() const {
  return qobject_cast<Page*>(tabs_->currentWidget());
}

DocumentPage* MainWindow::current_document_page() const {
  return qobject_cast<DocumentPage*>(tabs_->currentWidget());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (local_files(*event->mimeData()).isEmpty()) return;
  event->setDropAction(Qt::CopyAction);  // A move would have the file manager delete the file.
  event->accept();
}

void MainWindow::dropEvent(QDropEvent* event) {
  for (const QString& file : local_files(*event->mimeData())) open_file(file);
  event->setDropAction(Qt::CopyAction);
  event->accept();
}

bool MainWindow::open(const DocumentSource& source) {
  // Only reading tells which source a bare diagram stands for.
  std::unique_ptr<Page> page(make_page(source));
  for (int index = 0; index < tabs_->count(); ++index) {
    const auto* other = qobject_cast<Page*>(tabs_->widget(index));
    if (other->source() != page->source()) continue;
    tabs_->setCurrentIndex(index);
    if (current_document_page() == nullptr) reload();
    return false;
  }
  insert_page(tabs_->count(), page.release());
  return true;
}

Page* MainWindow::make_page(const DocumentSource& source) {
  try {
    return make_page(load_document(source));
  } catch (const std::exception& error) {
    return new FailurePage(source, Failure::from(error));
  }
}

DocumentPage* MainWindow::make_page(std::unique_ptr<Document> document) {
  auto* page = new DocumentPage(std::move(document));
  connect(page, &DocumentPage::state_changed, this, &MainWindow::state_changed);
  return page;
}

void MainWindow::insert_page(int index, Page* page) {
  connect(page, &Page::timing_wanted, this, &MainWindow::choose_timing);
  connect(page, &Page::reload_wanted, this, &MainWindow::reload);
  const DocumentSource& source = page->source();
  tabs_->insertTab(index, page, shortened(source.title(), 40).replace('&', "&&"));
  if (source.example_title.isEmpty()) {
    tabs_->setTabToolTip(index, plain_tooltip((source.file + "\n" + source.timing).trimmed()));
  }
  tabs_->setCurrentIndex(index);
  page->setFocus();
}

void MainWindow::remove_page(int index) {
  QWidget* page = tabs_->widget(index);
  if (page == nullptr) return;
  if (auto* working = qobject_cast<DocumentPage*>(page)) working->cancel();
  tabs_->removeTab(index);
  page->deleteLater();
}

void MainWindow::replace_current(const DocumentSource& source) {
  const int index = tabs_->currentIndex();
  insert_page(index + 1, make_page(source));
  remove_page(index);
}

void MainWindow::follow_current_tab() {
  const Page* page = current_page();
  stack_->setCurrentIndex(page == nullptr ? 0 : 1);
  setWindowTitle(page == nullptr ? QString() : page->source().title());
  Q_EMIT state_changed();
}

}  // namespace sojourn
