#include "app/studio/window/main_window.h"

#include <QCloseEvent>
#include <QDropEvent>
#include <QFileDialog>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QTabWidget>

#include "app/studio/files/autosave.h"
#include "app/studio/files/file_notices.h"
#include "app/studio/files/recent_files.h"
#include "app/studio/files/saving.h"
#include "app/studio/gallery/start_page.h"
#include "app/studio/page/choice_page.h"
#include "app/studio/page/document_page.h"
#include "app/studio/page/failure_page.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/traffic/extension.h"
#include "app/studio/window/commands.h"
#include "editor/canvas/model_view.h"
#include "editor/document/loading.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "editor/tools/net_editor.h"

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

Page* make_page(const DocumentSource& source) {
  if (is_trace_file(source.file)) return make_traffic_page(source);
  try {
    auto* page = new DocumentPage(load_document(source));
    remember_file(page->source());
    return page;
  } catch (const ChoiceError& error) {
    return new ChoicePage(source, error.choices());
  } catch (const std::exception& error) {
    return new FailurePage(source, Failure::from(error));
  }
}

/// What unsaved work was a change to; an empty document if that cannot be read any more.
std::unique_ptr<Document> document_under(const UnsavedWork& work) {
  try {
    if (!work.source.file.isEmpty()) return load_document(work.source);
  } catch (const std::runtime_error&) {
    // The work is all the more worth having.
  }
  LoadedModel empty;
  if (!work.digest.isEmpty()) empty.model.source.file = native_path(work.source.file).string();
  return std::make_unique<Document>(std::move(empty), work.source);
}

}  // namespace

MainWindow::MainWindow(QWidget* parent)
    : QMainWindow(parent), stack_(new QStackedWidget), tabs_(new QTabWidget) {
  tabs_->setAccessibleName(tr("Open models"));
  tabs_->setTabsClosable(true);
  tabs_->setMovable(true);
  stack_->addWidget(make_start_page());
  stack_->addWidget(tabs_);
  setCentralWidget(stack_);
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);
  resize(QSize(1440, 860).boundedTo(screen()->availableSize()));

  connect(tabs_, &QTabWidget::tabCloseRequested, this,
          [this](int index) { close_page(page_at(index)); });
  connect(tabs_, &QTabWidget::currentChanged, this, &MainWindow::follow_current_tab);
  new Commands(*this);
}

MainWindow::~MainWindow() {
  // Tabs that close during destruction must not call back.
  tabs_->disconnect(this);
  for (int index = 0; index < tabs_->count(); ++index) {
    page_at(index)->disconnect(this);
    if (auto* page = qobject_cast<DocumentPage*>(page_at(index))) page->file().disconnect(this);
  }
}

StartPage* MainWindow::make_start_page() {
  auto* start = new StartPage;
  connect(start, &StartPage::example_chosen, this, &MainWindow::open_example);
  connect(start, &StartPage::open_wanted, this, &MainWindow::choose_files);
  connect(start, &StartPage::new_wanted, this, &MainWindow::new_net);
  connect(start, &StartPage::file_chosen, this, &MainWindow::open_source);
  return start;
}

void MainWindow::show_gallery() {
  if (tabs_->count() == 0) return;
  for (int index = 0; index < tabs_->count(); ++index) {
    if (qobject_cast<StartPage*>(page_at(index)) != nullptr) return tabs_->setCurrentIndex(index);
  }
  insert_page(-1, make_start_page());
}

void MainWindow::new_net() {
  QStringList titles;
  for (int index = 0; index < tabs_->count(); ++index) titles << page_at(index)->source().title();
  QString title = tr("Untitled");
  for (int count = 2; titles.contains(title); ++count) title = tr("Untitled %1").arg(count);
  insert_page(tabs_->count(), new DocumentPage(std::make_unique<Document>(
                                  LoadedModel{}, DocumentSource{{}, {}, title})));
}

void MainWindow::open_file(const QString& file, const QString& timing) {
  open_source({absolute_path(file), absolute_path(timing), {}});
}

void MainWindow::open_example(const Example& example, ExampleView view) {
  open_source(source_of(example));
  DocumentPage* page = current_document_page();
  if (page == nullptr) return;
  const bool has_curves = view == ExampleView::Curves && !page->document().model().studies.empty();
  page->bring_forward(has_curves ? static_cast<QWidget*>(&page->plot()) : &page->view());
}

void MainWindow::choose_files() {
  const QString diagrams = to_qt(file_patterns(FileKind::Diagram));
  const QString nets = to_qt(file_patterns(FileKind::ForeignNet));
  QFileDialog* dialog = file_dialog(this, current_page(), tr("Open a model"),
                                    tr("All models (*.sjn %1 %2);;Sojourn models (*.sjn);;UML "
                                       "diagrams (%1);;Nets of other tools (%2)")
                                        .arg(diagrams, nets));
  dialog->setOption(QFileDialog::HideNameFilterDetails);
  dialog->setFileMode(QFileDialog::ExistingFiles);
  connect(dialog, &QFileDialog::filesSelected, this, [this](const QStringList& files) {
    for (const QString& file : files) open_file(file);
  });
  dialog->open();
}

void MainWindow::choose_timing() {
  Page* page = current_page();
  if (page == nullptr) return;
  confirm_leaving(*page, [this, page, diagram = page->source()] {
    QFileDialog* dialog = file_dialog(this, page, tr("Choose the diagram's timing file"),
                                      tr("Timing (*.timing *.sjn *.txt)"));
    dialog->setFileMode(QFileDialog::ExistingFile);
    connect(dialog, &QFileDialog::fileSelected, page, [this, page, diagram](const QString& timing) {
      replace_page(page, {diagram.file, timing, {}, diagram.machine});
    });
    dialog->open();
  });
}

void MainWindow::reload() {
  Page* page = current_page();
  if (page == nullptr || page->source().file.isEmpty()) return;
  confirm_leaving(*page, [this, page] { replace_page(page, page->source()); });
}

void MainWindow::close_tab() {
  close_page(current_page());
}

void MainWindow::step_tab(int steps) {
  const int count = tabs_->count();
  if (count > 0) tabs_->setCurrentIndex((tabs_->currentIndex() + steps + count) % count);
}

void MainWindow::restore_unsaved_work() {
  for (std::unique_ptr<RecoveryFile>& recovery : RecoveryFile::orphans()) {
    std::optional<UnsavedWork> work = recovery->read();
    if (!work) continue;
    // The examples may have moved since, with the program.
    const Example* example = find_example(QFileInfo(work->source.file).completeBaseName());
    if (example != nullptr && !work->source.example_title.isEmpty()) {
      work->source = source_of(*example);
    }
    auto* page = new DocumentPage(document_under(*work));
    page->file().set_text(work->text, tr("Restore"));
    // It began as a blank net, in which a click adds a place.
    if (auto* editor = page->findChild<NetEditor*>()) editor->choose_tool(NetEditor::kSelectTool);
    if (page->file().is_modified()) page->file().expect_digest(work->digest);
    page->autosave().adopt(std::move(recovery));
    insert_page(tabs_->count(), page);
    if (!page->file().is_modified()) continue;
    page->notices().show_message(
        Tone::Info, tr("This work was not saved when Sojourn last ended, and has been restored."));
  }
}

Page* MainWindow::page_at(int index) const {
  return qobject_cast<Page*>(tabs_->widget(index));
}

Page* MainWindow::current_page() const {
  return qobject_cast<Page*>(tabs_->currentWidget());
}

DocumentPage* MainWindow::current_document_page() const {
  return qobject_cast<DocumentPage*>(tabs_->currentWidget());
}

void MainWindow::closeEvent(QCloseEvent* event) {
  for (int index = 0; index < tabs_->count(); ++index) {
    Page* page = page_at(index);
    if (!page->has_unsaved_work()) continue;
    event->ignore();
    tabs_->setCurrentIndex(index);
    confirm_leaving(*page, [this, page] {
      remove_page(page);
      close();
    });
    return;
  }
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

void MainWindow::open_source(const DocumentSource& source) {
  // Only reading tells which source a bare diagram stands for.
  std::unique_ptr<Page> page(make_page(source));
  for (int index = 0; index < tabs_->count(); ++index) {
    if (page_at(index)->source() != page->source()) continue;
    tabs_->setCurrentIndex(index);
    if (current_document_page() == nullptr && !current_page()->has_unsaved_work()) reload();
    return;
  }
  insert_page(tabs_->count(), page.release());
}

void MainWindow::insert_page(int index, Page* page) {
  connect(page, &Page::timing_wanted, this, &MainWindow::choose_timing);
  connect(page, &Page::reload_wanted, this, &MainWindow::reload);
  if (const auto* asking = qobject_cast<ChoicePage*>(page)) {
    connect(asking, &ChoicePage::chosen, this, [this, page](const DocumentSource& source) {
      remove_page(page);
      open_source(source);
    });
  }
  if (const auto* editing = qobject_cast<DocumentPage*>(page)) {
    connect(editing, &DocumentPage::state_changed, this, &MainWindow::state_changed);
    connect(&editing->file(), &DocumentFile::changed, this, &MainWindow::show_titles);
  }
  tabs_->setCurrentIndex(tabs_->insertTab(index, page, {}));
  show_titles();
  page->setFocus();
}

void MainWindow::close_page(Page* page) {
  if (page == nullptr) return;
  if (page->has_unsaved_work()) tabs_->setCurrentWidget(page);
  confirm_leaving(*page, [this, page] { remove_page(page); });
}

void MainWindow::remove_page(Page* page) {
  page->give_up_work();
  if (auto* editing = qobject_cast<DocumentPage*>(page)) editing->file().disconnect(this);
  tabs_->removeTab(tabs_->indexOf(page));
  page->deleteLater();
}

void MainWindow::replace_page(Page* page, const DocumentSource& source) {
  Page* fresh = make_page(source);
  insert_page(tabs_->indexOf(page) + 1, fresh);
  // Changes are given up for what is on disk, and not for a file that turns out to be unreadable.
  auto* old = qobject_cast<DocumentPage*>(page);
  if (old != nullptr && old->file().is_modified() &&
      qobject_cast<DocumentPage*>(fresh) == nullptr) {
    return;
  }
  remove_page(page);
}

void MainWindow::show_titles() {
  for (int index = 0; index < tabs_->count(); ++index) {
    const DocumentSource& source = page_at(index)->source();
    const auto* editing = qobject_cast<DocumentPage*>(page_at(index));
    const QString mark = editing != nullptr && editing->file().is_modified() ? " •" : "";
    tabs_->setTabText(index, shortened(source.title(), 40).replace('&', "&&") + mark);
    if (source.example_title.isEmpty()) {
      tabs_->setTabToolTip(index, plain_tooltip((source.file + "\n" + source.timing).trimmed()));
    }
    if (index == tabs_->currentIndex()) setWindowTitle(source.title() + mark);
  }
  if (tabs_->count() == 0) setWindowTitle({});
}

void MainWindow::follow_current_tab() {
  stack_->setCurrentIndex(current_page() == nullptr ? 0 : 1);
  show_titles();
  Q_EMIT state_changed();
}

}  // namespace sojourn
