#include "editor/tools/context_menu.h"

#include <QMenu>
#include <algorithm>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"
#include "editor/tools/snapping.h"

namespace sojourn {
namespace {

class ContextMenuFiller {
 public:
  ContextMenuFiller(QMenu& menu, NetEditor& editor) : menu_(menu), editor_(editor) {}

  void add_for_empty_space(QPointF at) {
    add(NetEditor::tr("Add &place"), [at](NetEditor& e) { add_node_at(e, at, std::nullopt); });
    for (const Timing timing : {Timing::Exponential, Timing::Deterministic, Timing::Immediate}) {
      add(NetEditor::tr("Add &%1 transition").arg(timing_name(timing).toLower()),
          [at, timing](NetEditor& e) { add_node_at(e, at, timing); });
    }
    add(NetEditor::tr("Add &note"), [at](NetEditor& e) { e.open_new_note(at); });
    menu_.addSeparator();
    add(NetEditor::tr("Pa&ste"), [at](NetEditor& e) { paste_clipboard(e, at); });
    add(NetEditor::tr("Select &all"),
        [](NetEditor& e) { e.document().select(all_items(e.net())); });
    add(NetEditor::tr("&Lay out automatically"), [](NetEditor& e) { e.lay_out(); });
  }

  void add_for(const Hit& hit) {
    const ItemRef item = hit.item;
    const bool is_transition = item.kind == ItemRef::Kind::Event;
    if (item.kind != ItemRef::Kind::Arc) {
      add(is_node(item) ? NetEditor::tr("Re&name\tF2") : NetEditor::tr("Edit &note\tF2"),
          [item](NetEditor& e) { e.open_card(item, CardField::Name); });
    }
    if (item.kind != ItemRef::Kind::Note) {
      const Timing timing = is_transition ? editor_.net().events[item.index].timing : Timing{};
      add(NetEditor::tr("&Set %1\t=").arg(value_name(item.kind, timing).toLower()),
          [item](NetEditor& e) { e.open_card(item, CardField::Value); });
    }
    if (item.kind == ItemRef::Kind::Place) add_for_place();
    if (is_transition) add_for_transition(item);
    if (item.kind == ItemRef::Kind::Arc) add_for_arc(hit);
    menu_.addSeparator();
    if (item.kind != ItemRef::Kind::Arc) {
      add(NetEditor::tr("Cu&t"), cut_selection);
      add(NetEditor::tr("&Copy"), copy_selection);
      add(NetEditor::tr("Du&plicate"), duplicate_selection);
    }
    add(NetEditor::tr("&Delete"), delete_selection);
  }

 private:
  QAction* add(const QString& text, std::function<void(NetEditor&)> act) {
    return menu_.addAction(text, &editor_,
                           [editor = &editor_, act = std::move(act)] { act(*editor); });
  }

  /// A command that changes each selected item of one kind.
  QAction* add_for_each(const QString& text, ItemRef::Kind kind,
                        std::function<void(Model&, std::size_t)> change) {
    return add(text, [text, kind, change = std::move(change)](NetEditor& e) {
      e.edit(QString(text).remove('&'), Change::Structure, [&](Model& net) {
        for (const ItemRef item : e.document().selection()) {
          if (item.kind == kind) change(net, item.index);
        }
      });
    });
  }

  static void tick(QAction* action, bool ticked) {
    action->setCheckable(true);
    action->setChecked(ticked);
  }

  void add_for_place() {
    add(NetEditor::tr("&Add a token\t+"), [](NetEditor& e) { step_selection(e, 1); });
    add(NetEditor::tr("&Remove a token\t-"), [](NetEditor& e) { step_selection(e, -1); });
    add(NetEditor::tr("&Measure the mean tokens"), measure_selection);
  }

  void add_for_transition(ItemRef item) {
    add(NetEditor::tr("&Rotate\tR"), [](NetEditor& e) {
      arrange_selection(e, NetEditor::tr("Rotate"),
                        [](Model& net, const Selection& items) { rotate_items(net, items, 90); });
    });
    add(NetEditor::tr("&Measure the throughput"), measure_selection);
    menu_.addSeparator();
    for (const Timing timing : kTimings) {
      tick(add_for_each(timing_name(timing), item.kind,
                        [timing](Model& net, std::size_t i) { set_timing(net.events[i], timing); }),
           editor_.net().events[item.index].timing == timing);
    }
  }

  void add_for_arc(const Hit& hit) {
    const Arc& arc = editor_.net().arcs[hit.item.index];
    tick(add_for_each(NetEditor::tr("&Inhibitor"), hit.item.kind,
                      [wanted = !arc.inhibitor](Model& net, std::size_t i) {
                        set_inhibitor(net, i, wanted);
                      }),
         arc.inhibitor);
    add_for_each(NetEditor::tr("&Reverse"), hit.item.kind, [](Model& net, std::size_t i) {
      reverse_arc(net.arcs[i]);
    })->setEnabled(!arc.inhibitor);
    if (hit.part == Hit::Part::Bend) {
      add(NetEditor::tr("Remove &bend point"), [hit](NetEditor& e) { remove_bend(e, hit); });
    }
    add(NetEditor::tr("S&traighten"), [](NetEditor& e) {
      arrange_selection(e, NetEditor::tr("Straighten"), straighten_items);
    })->setEnabled(!arc.bends.empty());
  }

  QMenu& menu_;
  NetEditor& editor_;
};

}  // namespace

void show_context_menu(NetEditor& editor, QPoint on_screen, bool by_mouse) {
  ModelView& view = editor.view();
  const QPointF at = view.mapToScene(view.viewport()->mapFromGlobal(on_screen));
  const Selection selection = editor.document().selection();
  std::optional<Hit> hit = editor.hit(at);
  if (!by_mouse) hit = selection.empty() ? std::nullopt : std::optional(Hit{*selection.begin()});
  if (hit && !selection.contains(hit->item)) editor.document().select({hit->item});

  auto* menu = new QMenu(&view);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  menu->setAccessibleName(NetEditor::tr("Drawing commands"));
  ContextMenuFiller filler(*menu, editor);
  hit ? filler.add_for(*hit) : filler.add_for_empty_space(snap(editor, {at, {}}).at);
  // Its commands refer to items by index.
  QObject::connect(&view, &ModelView::redrawn, menu, &QMenu::close);
  menu->popup(on_screen);
}

}  // namespace sojourn
