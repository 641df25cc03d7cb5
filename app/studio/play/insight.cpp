#include "app/studio/play/insight.h"

#include <QMenu>
#include <QToolBar>
#include <QToolButton>

#include "app/studio/graph/states_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/play/game_view.h"
#include "app/studio/play/play_panel.h"
#include "app/studio/play/timed_view.h"
#include "app/studio/results/flow_notes.h"
#include "app/studio/structure/structure_panel.h"
#include "app/studio/window/commands.h"
#include "editor/animation/net_overlay.h"

namespace sojourn {
namespace {

/// A command for a part that a page may lack.
template <typename Part>
QAction* add_part_action(Commands& commands, Commands::Menu menu, const QString& text,
                         const QString& icon, const char* keys, void (Part::*act)()) {
  return commands.add_page_action(
      commands.menu(menu), text, icon, QKeySequence(keys),
      [act](DocumentPage& page) {
        if (auto* part = page.findChild<Part*>()) (part->*act)();
      },
      [](DocumentPage& page) { return page.findChild<Part*>() != nullptr; });
}

}  // namespace

void add_insight_commands(Commands& commands) {
  using Menu = Commands::Menu;
  QMenu* play = commands.menu(Menu::Play);
  QToolBar& tools = commands.tool_bar();
  tools.addSeparator();
  for (QAction* action : {add_part_action(commands, Menu::Play, QObject::tr("Token &game"),
                                          "token-game", "F7", &PlayPanel::start_game),
                          add_part_action(commands, Menu::Play, QObject::tr("&Timed play"),
                                          "timed-play", "F8", &PlayPanel::start_timed)}) {
    tools.addAction(action);
    qobject_cast<QToolButton*>(tools.widgetForAction(action))
        ->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  }
  commands.add_page_action(
      play, QObject::tr("&Stop"), "stop", QKeySequence("Shift+F8"),
      [](DocumentPage& page) { page.findChild<PlayPanel*>()->stop(); },
      [](DocumentPage& page) {
        const auto* panel = page.findChild<PlayPanel*>();
        return panel != nullptr && panel->is_playing();
      });
  play->addSeparator();
  add_part_action(commands, Menu::Play, QObject::tr("&Back"), "step-back", "Alt+Left",
                  &GameView::back);
  add_part_action(commands, Menu::Play, QObject::tr("&Forward"), "step-forward", "Alt+Right",
                  &GameView::forward);
  play->addSeparator();
  add_part_action(commands, Menu::Play, QObject::tr("&Pause or resume"), "pause", "F9",
                  &TimedView::toggle);
  add_part_action(commands, Menu::Play, QObject::tr("&Next event"), "step-forward", "Shift+F9",
                  &TimedView::step);
  add_part_action(commands, Menu::Export, QObject::tr("Trace as CSV…"), {}, "",
                  &TimedView::export_trace);

  commands.menu(Menu::Analysis)->addSeparator();
  add_part_action(commands, Menu::Analysis, QObject::tr("E&xamine the structure"), "structure",
                  "Ctrl+F5", &StructurePanel::examine);
  add_part_action(commands, Menu::Analysis, QObject::tr("&Explore the states"), "states", "Ctrl+F6",
                  &StatesPanel::explore_states);
}

void add_insight_panels(DocumentPage& page) {
  auto* overlay = new NetOverlay(page.view(), &page);
  if (!page.document().model().chart) {
    auto* play = new PlayPanel(page, *overlay);
    auto* structure = new StructurePanel(page, *overlay);
    QObject::connect(structure, &StructurePanel::replay_wanted, play, &PlayPanel::replay);
    page.add_tab(play, QObject::tr("Play"));
    page.add_tab(structure, QObject::tr("Structure"));
    auto* notes = new FlowNotes(page, *overlay);
    page.add_bar(notes, DocumentPage::Edge::Bottom);
    notes->hide();
  }
  page.add_tab(new StatesPanel(page, *overlay), QObject::tr("States"));
}

}  // namespace sojourn
