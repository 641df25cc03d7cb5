#include "app/studio/window/commands.h"

#include <QActionGroup>
#include <QMenuBar>
#include <QToolBar>
#include <algorithm>
#include <utility>

#include "app/studio/files/recent_files.h"
#include "app/studio/files/saving.h"
#include "app/studio/help/manual_window.h"
#include "app/studio/page/document_page.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/window/application.h"
#include "app/studio/window/extensions.h"
#include "app/studio/window/main_window.h"
#include "editor/canvas/model_view.h"
#include "editor/document/loading.h"
#include "editor/document/model_text.h"
#include "editor/text/text_view.h"
#include "editor/theme/icons.h"

namespace sojourn {

Commands::Commands(MainWindow& window)
    : QObject(&window), window_(window), tools_(window.addToolBar(tr("Tools"))) {
  tools_->setMovable(false);
  tools_->setIconSize({20, 20});
  QMenuBar* bar = window.menuBar();
  menus_ = {bar->addMenu(tr("&File")),     new QMenu(tr("Ex&port"), bar), bar->addMenu(tr("&Edit")),
            bar->addMenu(tr("&View")),     bar->addMenu(tr("A&rrange")),  bar->addMenu(tr("&Play")),
            bar->addMenu(tr("&Analysis")), bar->addMenu(tr("&Help"))};
  add_file_menu();
  add_edit_menu();
  add_view_menu();
  add_analysis_menu();
  add_help_menu();
  for (const Extension& extension : extensions()) {
    if (extension.add_commands != nullptr) extension.add_commands(*this);
  }
  for (QMenu* each : menus_) each->menuAction()->setVisible(!each->isEmpty());
  connect(&window, &MainWindow::state_changed, this, &Commands::update_actions);
  update_actions();
}

void Commands::add_file_menu() {
  QMenu* menu = this->menu(Menu::File);
  QAction* fresh = menu->addAction(themed_icon("new"), tr("&New"), QKeySequence::New, &window_,
                                   &MainWindow::new_net);
  QAction* open = menu->addAction(themed_icon("open"), tr("&Open…"), QKeySequence::Open, &window_,
                                  &MainWindow::choose_files);
  QAction* gallery = menu->addAction(themed_icon("examples"), tr("&Examples"),
                                     QKeySequence("Ctrl+E"), &window_, &MainWindow::show_gallery);
  QMenu* recent = menu->addMenu(themed_icon("recent"), tr("Open recen&t"));
  connect(recent, &QMenu::aboutToShow, this, [this, recent] { list_recent_files(recent); });
  menu->addSeparator();
  QAction* keep = allow_for_draft(add_page_action(menu, tr("&Save"), "save", QKeySequence::Save,
                                                  [](DocumentPage& page) { save(page); }));
  allow_for_draft(add_page_action(menu, tr("Save &as…"), {}, QKeySequence("Ctrl+Shift+S"),
                                  [](DocumentPage& page) { save_as(page); }));
  menu->addMenu(this->menu(Menu::Export));
  menu->addSeparator();
  allow_for_draft(add_page_action(
      menu, tr("Choose t&iming file…"), {}, {}, [this](DocumentPage&) { window_.choose_timing(); },
      [](DocumentPage& page) { return takes_timing(page.document()); }));
  reload_ = menu->addAction(themed_icon("reload"), tr("&Reload"), QKeySequence("Ctrl+R"), &window_,
                            &MainWindow::reload);
  menu->addSeparator();
  close_ = menu->addAction(tr("&Close"), &window_, &MainWindow::close_tab);
  QList<QKeySequence> close_keys = QKeySequence::keyBindings(QKeySequence::Close);
  close_keys.removeAll(QKeySequence("Ctrl+W"));
  close_->setShortcuts(QList{QKeySequence("Ctrl+W")} + close_keys);
  menu->addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), &window_, &QWidget::close);

  tools_->addActions({fresh, open, gallery, keep});
}

void Commands::list_recent_files(QMenu* menu) {
  menu->clear();
  for (const DocumentSource& source : recent_files()) {
    menu->addAction(QString(source.file).replace('&', "&&"), this,
                    [this, source] { window_.open_source(source); });
  }
  const bool has_files = !menu->isEmpty();
  menu->addSeparator();
  menu->addAction(tr("&Clear this list"), this, forget_recent_files)->setEnabled(has_files);
}

void Commands::add_edit_menu() {
  QMenu* edit = menu(Menu::Edit);
  undo_ = allow_for_draft(add_page_action(
      edit, tr("&Undo"), "undo", QKeySequence::Undo,
      [](DocumentPage& page) { page.document().undo_stack().undo(); },
      [](DocumentPage& page) {
        return !page.document().is_locked() && page.document().undo_stack().canUndo();
      }));
  redo_ = allow_for_draft(add_page_action(
      edit, tr("&Redo"), "redo", {},
      [](DocumentPage& page) { page.document().undo_stack().redo(); },
      [](DocumentPage& page) {
        return !page.document().is_locked() && page.document().undo_stack().canRedo();
      }));
  redo_->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
  edit->addSeparator();
  tools_->addSeparator();
  tools_->addActions({undo_, redo_});
}

void Commands::add_view_menu() {
  constexpr double kZoomStep = 1.25;
  QMenu* menu = this->menu(Menu::View);
  allow_for_draft(add_page_action(menu, tr("&Drawing"), {}, QKeySequence("Ctrl+1"),
                                  [](DocumentPage& page) { page.bring_forward(&page.view()); }));
  allow_for_draft(
      add_page_action(menu, tr("&Text"), {}, QKeySequence("Ctrl+2"),
                      [](DocumentPage& page) { page.bring_forward(&page.text_view()); }));
  menu->addSeparator();
  tools_->addSeparator();
  tools_->addActions({
      add_page_action(menu, tr("Zoom &in"), "zoom-in", QKeySequence::ZoomIn,
                      [](DocumentPage& page) { page.view().zoom_by(kZoomStep); }),
      add_page_action(menu, tr("Zoom &out"), "zoom-out", QKeySequence::ZoomOut,
                      [](DocumentPage& page) { page.view().zoom_by(1 / kZoomStep); }),
      add_page_action(menu, tr("Zoom to &fit"), "zoom-fit", QKeySequence("Ctrl+0"),
                      [](DocumentPage& page) { page.view().zoom_to_fit(); }),
  });
  menu->addSeparator();
  menu->addAction(tr("&Next model"), QKeySequence("Ctrl+Tab"), this,
                  [this] { window_.step_tab(1); });
  menu->addAction(tr("&Previous model"), QKeySequence("Ctrl+Shift+Tab"), this,
                  [this] { window_.step_tab(-1); });
  menu->addSeparator();
  auto* schemes = new QActionGroup(this);
  for (const auto& choice :
       {std::pair{tr("&System theme"), Scheme::System},
        std::pair{tr("&Light theme"), Scheme::Light}, std::pair{tr("Dar&k theme"), Scheme::Dark}}) {
    const Scheme scheme = choice.second;
    QAction* action = menu->addAction(choice.first, this, [scheme] { choose_scheme(scheme); });
    action->setCheckable(true);
    action->setChecked(scheme == saved_scheme());
    schemes->addAction(action);
  }
}

void Commands::add_analysis_menu() {
  QMenu* menu = this->menu(Menu::Analysis);
  add_page_action(menu, tr("&Solve"), "solve", QKeySequence("F5"), [](DocumentPage& page) {
    page.bring_forward(&page.results());
    page.results().solve();
  });
  add_page_action(menu, tr("Check by si&mulation"), "simulate", QKeySequence("Shift+F5"),
                  [](DocumentPage& page) {
                    page.bring_forward(&page.results());
                    page.results().check_by_simulation();
                  });
  add_page_action(menu, tr("&Plot"), "plot", QKeySequence("F6"), [](DocumentPage& page) {
    page.bring_forward(&page.plot());
    page.plot().plot();
  });
  allow_for_draft(add_page_action(
      menu, tr("&Cancel"), "cancel", QKeySequence::Cancel,
      [](DocumentPage& page) { page.cancel(); }, &DocumentPage::is_busy));
}

void Commands::add_help_menu() {
  QMenu* menu = this->menu(Menu::Help);
  menu->addAction(themed_icon("manual"), tr("&Manual"), QKeySequence("F1"), this,
                  [this] { show_manual(window_); });
  const auto add_page = [&](const QString& title, const QString& link) {
    menu->addAction(title, this, [this, link] { show_manual(window_, link); });
  };
  add_page(tr("The model &language"), "language.md");
  add_page(tr("&Keys"), "window.md#keys");
  menu->addSeparator();
  for (const ManualPage& tutorial : tutorials())
    add_page(tr("Tutorial: %1").arg(tutorial.title), tutorial.file);
  menu->addSeparator();
  menu->addAction(tr("&About Sojourn"), this, [this] { show_about(&window_); });
}

QAction* Commands::add_page_action(QMenu* menu, const QString& text, const QString& icon,
                                   const QKeySequence& keys, std::function<void(DocumentPage&)> act,
                                   std::function<bool(DocumentPage&)> applies) {
  QAction* action = menu->addAction(themed_icon(icon), text, keys);
  connect(action, &QAction::triggered, this, [this, action, act = std::move(act)] {
    DocumentPage* page = window_.current_document_page();
    if (page == nullptr) return;
    page->finish_editing();
    if (action->isEnabled()) act(*page);
  });
  page_actions_.push_back({action, std::move(applies)});
  return action;
}

QAction* Commands::allow_for_draft(QAction* action) {
  std::ranges::find(page_actions_, action, &PageAction::action)->suits_draft = true;
  return action;
}

void Commands::update_actions() {
  const Page* any = window_.current_page();
  close_->setEnabled(any != nullptr);
  reload_->setEnabled(any != nullptr && !any->source().file.isEmpty());
  DocumentPage* page = window_.current_document_page();
  for (const auto& [action, applies, suits_draft] : page_actions_) {
    action->setEnabled(page != nullptr && (suits_draft || !has_draft(page->document().model())) &&
                       (!applies || applies(*page)));
  }
  const QUndoStack* history = page == nullptr ? nullptr : &page->document().undo_stack();
  const auto label = [](const QString& command, QString step) {
    return (command + ' ' + step.replace('&', "&&")).trimmed();
  };
  undo_->setText(label(tr("&Undo"), history == nullptr ? QString() : history->undoText()));
  redo_->setText(label(tr("&Redo"), history == nullptr ? QString() : history->redoText()));
}

}  // namespace sojourn
