#include "app/studio/drawing/drawing.h"

#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <algorithm>
#include <memory>
#include <utility>

#include "app/studio/drawing/find_bar.h"
#include "app/studio/drawing/tool_palette.h"
#include "app/studio/page/document_page.h"
#include "app/studio/window/commands.h"
#include "app/studio/window/main_window.h"
#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"

namespace sojourn {
namespace {

using EditorAction = std::function<void(NetEditor&)>;
using EditorTest = std::function<bool(const NetEditor&)>;

NetEditor* editor_of(const DocumentPage& page) {
  return page.findChild<NetEditor*>(QString(), Qt::FindDirectChildrenOnly);
}

/// The text field that has the focus, if any.
QWidget* focused_field(const DocumentPage& page) {
  QWidget* focus = page.window()->focusWidget();
  const bool is_field =
      qobject_cast<QLineEdit*>(focus) != nullptr || qobject_cast<QPlainTextEdit*>(focus) != nullptr;
  return is_field ? focus : nullptr;
}

EditorTest edits_at_least(std::size_t nodes_or_notes) {
  return [nodes_or_notes](const NetEditor& editor) {
    return editor.can_edit() && positioned(editor.document().selection()).size() >= nodes_or_notes;
  };
}

bool edits_selection(const NetEditor& editor) {
  return editor.can_edit() && !editor.document().selection().empty();
}

bool edits_transitions(const NetEditor& editor) {
  return editor.can_edit() && std::ranges::count(editor.document().selection(),
                                                 ItemRef::Kind::Event, &ItemRef::kind) > 0;
}

bool sees_net(const NetEditor& editor) {
  return editor.view().shows_net();
}

/// Their keys work only while the canvas has the focus, so fields and tables keep theirs.
class DrawingCommands : public QObject {
 public:
  explicit DrawingCommands(Commands& commands) : QObject(&commands), commands_(commands) {
    add_edit_commands(commands.menu(Commands::Menu::Edit));
    add_arrange_commands(commands.menu(Commands::Menu::Arrange));
    connect(&commands.window(), &MainWindow::state_changed, this, &DrawingCommands::follow_page);
    for (const auto menu : {Commands::Menu::Edit, Commands::Menu::Arrange}) {
      connect(commands.menu(menu), &QMenu::aboutToShow, &commands.window(),
              &MainWindow::state_changed);
    }
  }

 private:
  /// Chosen from the menu while a text field has the focus, it calls that field's `field_slot`.
  QAction* add(QMenu* menu, const QString& text, const QKeySequence& keys, EditorAction act,
               EditorTest applies, const char* field_slot = nullptr) {
    QAction* action = commands_.add_page_action(
        menu, text, {}, keys,
        [act = std::move(act), field_slot](DocumentPage& page) {
          if (QWidget* field = focused_field(page); field != nullptr && field_slot != nullptr) {
            QMetaObject::invokeMethod(field, field_slot);
          } else if (NetEditor* editor = editor_of(page)) {
            page.finish_editing();
            page.bring_forward(&page.view());
            page.view().setFocus();
            act(*editor);
          }
        },
        [applies = std::move(applies), field_slot](DocumentPage& page) {
          if (field_slot != nullptr && focused_field(page) != nullptr) return true;
          const NetEditor* editor = editor_of(page);
          return editor != nullptr && applies(*editor);
        });
    action->setShortcutContext(Qt::WidgetShortcut);
    return actions_.emplace_back(action);
  }

  void add_edit_commands(QMenu* menu) {
    add(menu, tr("Cu&t"), QKeySequence::Cut, cut_selection, edits_at_least(1), "cut");
    add(
        menu, tr("&Copy"), QKeySequence::Copy, copy_selection,
        [](const NetEditor& e) {
          return sees_net(e) && !positioned(e.document().selection()).empty();
        },
        "copy");
    add(
        menu, tr("&Paste"), QKeySequence::Paste,
        [](NetEditor& e) { paste_clipboard(e, e.pointer()); }, &NetEditor::can_edit, "paste");
    add(menu, tr("Dup&licate"), QKeySequence("Ctrl+D"), duplicate_selection, edits_at_least(1));
    add(menu, tr("&Delete"), {}, delete_selection, edits_selection)
        ->setShortcuts({QKeySequence(Qt::Key_Delete), QKeySequence(Qt::Key_Backspace)});
    menu->addSeparator();
    add(
        menu, tr("Select &all"), QKeySequence::SelectAll,
        [](NetEditor& e) {
          e.choose_tool(NetEditor::kSelectTool);
          e.document().select(all_items(e.net()));
        },
        sees_net, "selectAll");
    add(
        menu, tr("Re&name"), QKeySequence("F2"),
        [](NetEditor& e) {
          const Selection& selection = e.document().selection();
          if (!selection.empty()) e.open_card(*selection.begin(), CardField::Name);
        },
        edits_selection);
    add(
        menu, tr("&Find in the drawing…"), QKeySequence::Find,
        [](NetEditor& e) { e.parent()->findChild<FindBar*>()->open(); }, sees_net);
  }

  void add_arranging(QMenu* menu, const QString& text, const QKeySequence& keys, EditorTest applies,
                     std::function<void(Model&, const Selection&)> arrange) {
    add(
        menu, text, keys,
        [name = QString(text).remove('&'), arrange = std::move(arrange)](NetEditor& e) {
          arrange_selection(e, name, arrange);
        },
        std::move(applies));
  }

  void add_arrange_commands(QMenu* menu) {
    const auto align = [&](const QString& text, const char* keys, Alignment alignment) {
      add_arranging(
          menu, text, QKeySequence(keys), edits_at_least(2),
          [alignment](Model& net, const Selection& s) { align_items(net, s, alignment); });
    };
    const auto distribute = [&](const QString& text, Qt::Orientation way) {
      add_arranging(menu, text, {}, edits_at_least(3),
                    [way](Model& net, const Selection& s) { distribute_items(net, s, way); });
    };
    const auto rotate = [&](const QString& text, const char* keys, double degrees) {
      add_arranging(menu, text, QKeySequence(keys), edits_transitions,
                    [degrees](Model& net, const Selection& s) { rotate_items(net, s, degrees); });
    };
    align(tr("Align in a &row"), "Ctrl+Shift+H", Alignment::Middle);
    align(tr("Align &top"), "", Alignment::Top);
    align(tr("Align &bottom"), "", Alignment::Bottom);
    menu->addSeparator();
    align(tr("Align in a &column"), "Ctrl+Shift+V", Alignment::Centre);
    align(tr("Align &left"), "", Alignment::Left);
    align(tr("Align r&ight"), "", Alignment::Right);
    menu->addSeparator();
    distribute(tr("Distribute &horizontally"), Qt::Horizontal);
    distribute(tr("Distribute &vertically"), Qt::Vertical);
    menu->addSeparator();
    rotate(tr("R&otate by 90°"), "R", 90);
    rotate(tr("Rotate by &45°"), "Shift+R", 45);
    add_arranging(menu, tr("&Straighten arcs and reset labels"), {}, edits_selection,
                  straighten_items);
    menu->addSeparator();
    add(menu, tr("Lay out &automatically"), QKeySequence("Ctrl+L"), &NetEditor::lay_out,
        &NetEditor::can_edit);
    snapping_ = menu->addAction(tr("Snap to &grid"), this, &DrawingCommands::follow_page);
    snapping_->setCheckable(true);
    snapping_->setChecked(true);
  }

  void follow_page() {
    const DocumentPage* page = commands_.window().current_document_page();
    NetEditor* editor = page != nullptr ? editor_of(*page) : nullptr;
    if (editor == nullptr) return;
    editor->set_snapping(snapping_->isChecked());
    if (!page->view().actions().contains(actions_.front())) page->view().addActions(actions_);
  }

  Commands& commands_;
  QList<QAction*> actions_;
  QAction* snapping_ = nullptr;
};

QLabel* make_hint_line(const NetEditor& editor) {
  auto* hint = new QLabel(editor.hint());
  hint->setAccessibleName(NetEditor::tr("Hint"));
  hint->setProperty("role", "muted");
  hint->setWordWrap(true);
  hint->setContentsMargins(10, 2, 10, 2);
  // If its height followed its text, the canvas would jump in the middle of a drag.
  hint->setFixedHeight(2 * hint->fontMetrics().lineSpacing() + 8);
  hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  QObject::connect(&editor, &NetEditor::state_changed, hint,
                   [hint, &editor] { hint->setText(editor.hint()); });
  QObject::connect(&editor.document(), &Document::locked_changed, hint,
                   [hint, &editor] { hint->setVisible(!editor.document().is_locked()); });
  return hint;
}

}  // namespace

void add_drawing_commands(Commands& commands) {
  new DrawingCommands(commands);
}

void add_drawing_to_page(DocumentPage& page) {
  if (page.document().model().chart) return;
  auto* editor = new NetEditor(page.document(), page.view(), &page);
  page.add_bar(new ToolPalette(*editor), DocumentPage::Edge::Left);
  page.add_bar(make_hint_line(*editor), DocumentPage::Edge::Bottom);
  auto* find_bar = new FindBar(page.document(), page.view());
  page.add_bar(find_bar, DocumentPage::Edge::Top);
  find_bar->hide();
  QObject::connect(editor, &NetEditor::reported, &page, &DocumentPage::show_status);
  QObject::connect(&page.view(), &ModelView::redrawn, editor,
                   [&page] { Q_EMIT page.state_changed(); });
}

}  // namespace sojourn
