#pragma once

#include <QMainWindow>

#include "app/studio/gallery/examples.h"

class QStackedWidget;
class QTabWidget;

namespace sojourn {

class DocumentPage;
class Page;
class StartPage;

/// Opens and closes tabs. What happens within a tab is its page's business, and the menus are
/// those of Commands.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  explicit MainWindow(QWidget* parent = nullptr);
  ~MainWindow() override;

  void new_net();
  /// Takes the page, and brings it to the front. An index of -1 puts it last.
  void insert_page(int index, Page* page);
  /// A file that cannot be read gets a tab that says why. One that is open is brought forward.
  void open_file(const QString& file, const QString& timing = {});
  void open_source(const DocumentSource& source);
  void open_example(const Example& example, ExampleView view = ExampleView::Curves);
  /// Brings up the start page, in a tab of its own if others are open.
  void show_gallery();
  void choose_files();
  void choose_timing();
  void reload();
  void close_tab();
  /// Brings forward the tab so many to the right, going round.
  void step_tab(int steps);
  /// Opens the unsaved work of runs that were killed or crashed.
  void restore_unsaved_work();

  /// Null while nothing is open.
  [[nodiscard]] Page* current_page() const;
  /// Null also for a file that could not be read.
  [[nodiscard]] DocumentPage* current_document_page() const;

 Q_SIGNALS:
  /// Another page is in front, or that page has emitted DocumentPage::state_changed().
  void state_changed();

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  StartPage* make_start_page();
  [[nodiscard]] Page* page_at(int index) const;
  /// Asks first, if work would be lost.
  void close_page(Page* page);
  /// These two let the page's unsaved work go.
  void remove_page(Page* page);
  void replace_page(Page* page, const DocumentSource& source);
  void show_titles();
  void follow_current_tab();

  QStackedWidget* stack_;
  QTabWidget* tabs_;
};

}  // namespace sojourn
