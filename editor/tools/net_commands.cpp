#include "editor/tools/net_commands.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QStringList>
#include <cmath>
#include <utility>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/fragment.h"
#include "editor/edits/net_edits.h"
#include "editor/layout/net_layout.h"
#include "editor/theme/text.h"
#include "editor/tools/net_editor.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

/// Moves the fragment by `offset`, and on until its first node is clear of those of the net.
void insert_fragment(NetEditor& editor, const QString& text, Model fragment, QPointF offset) {
  constexpr int kMostTries = 50;
  const Selection all = all_items(fragment);
  if (!all.empty() && is_node(*all.begin())) {
    const QPointF first = position_of(fragment, *all.begin());
    for (int i = 0; i < kMostTries && node_near(editor.scene(), first + offset, 30); ++i) {
      offset += QPointF(40, 40);
    }
  }
  move_items(fragment, all, offset);
  Pasted pasted;
  editor.draw(text, Change::Structure, [&](Model& net) {
    pasted = paste_items(net, std::move(fragment));
    return pasted.items;
  });
  editor.choose_tool(NetEditor::kSelectTool);
  if (!pasted.renamed_definitions.empty()) {
    editor.report(NetEditor::tr("The copy uses %1, because this net defines its names differently.")
                      .arg(to_qt(list_names(pasted.renamed_definitions))));
  }
}

}  // namespace

QString timing_name(Timing timing) {
  const std::array names{NetEditor::tr("Immediate"), NetEditor::tr("Exponential"),
                         NetEditor::tr("Deterministic"), NetEditor::tr("General")};
  return names.at(static_cast<std::size_t>(timing));
}

QString value_name(ItemRef::Kind kind, Timing timing) {
  if (kind == ItemRef::Kind::Place) return NetEditor::tr("Tokens");
  if (kind == ItemRef::Kind::Arc) return NetEditor::tr("Multiplicity");
  const std::array names{NetEditor::tr("Weight"), NetEditor::tr("Rate"), NetEditor::tr("Delay"),
                         NetEditor::tr("Distribution")};
  return names.at(static_cast<std::size_t>(timing));
}

void add_node_at(NetEditor& editor, QPointF centre, std::optional<Timing> timing) {
  const QString text = timing ? NetEditor::tr("Add transition") : NetEditor::tr("Add place");
  editor.draw(text, Change::Structure, [&](Model& net) {
    return Selection{timing ? add_transition(net, *timing, to_point(centre))
                            : add_place(net, to_point(centre))};
  });
}

void remove_bend(NetEditor& editor, const Hit& bend) {
  editor.draw(NetEditor::tr("Remove bend point"), Change::Geometry, [&](Model& net) {
    std::vector<Point>& bends = net.arcs.at(bend.item.index).bends;
    bends.erase(bends.begin() + static_cast<std::ptrdiff_t>(bend.bend));
    return Selection{bend.item};
  });
}

void delete_selection(NetEditor& editor) {
  constexpr std::size_t kMostTold = 4;
  const Selection doomed = editor.document().selection();
  if (doomed.empty()) return;
  const bool only_notes = doomed.begin()->kind == ItemRef::Kind::Note;
  std::vector<std::string> references;
  editor.edit(
      NetEditor::tr("Delete"), only_notes ? Change::Geometry : Change::Structure,
      [&](Model& net) { references = remove_items(net, doomed); }, Selection{});
  if (references.empty()) return;
  QStringList told;
  for (std::size_t i = 0; i < std::min(references.size(), kMostTold); ++i) {
    told << shortened(to_qt(references[i]), 100);
  }
  if (references.size() > kMostTold)
    told << NetEditor::tr("%1 more").arg(references.size() - kMostTold);
  editor.report(
      NetEditor::tr("Deleted, but still used in %1. Undo brings it back.").arg(told.join(", ")));
}

void step_selection(NetEditor& editor, int step) {
  const Selection selection = editor.document().selection();
  // A rubber band takes in the arcs between nodes, but it is the places that are meant.
  const bool has_nodes = !selection.empty() && is_node(*selection.begin());
  editor.edit(NetEditor::tr("Change count"), Change::Structure, [&](Model& net) {
    for (const ItemRef item : selection) {
      if (is_node(item) == has_nodes) step_value(net, item, step);
    }
  });
}

void measure_selection(NetEditor& editor) {
  std::vector<std::string> names;
  editor.edit(NetEditor::tr("Add measure"), Change::Definitions, [&](Model& net) {
    for (const ItemRef item : editor.document().selection()) {
      if (is_node(item)) names.push_back(add_measure_of(net, item));
    }
  });
  if (!names.empty())
    editor.report(NetEditor::tr("Solve (F5) now gives %1.").arg(to_qt(list_names(names))));
}

void arrange_selection(NetEditor& editor, const QString& text,
                       const std::function<void(Model&, const Selection&)>& arrange) {
  editor.draw(text, Change::Geometry, [&](Model& net) {
    arrange(net, editor.document().selection());
    return editor.document().selection();
  });
}

void copy_selection(const NetEditor& editor) {
  const Selection& selection = editor.document().selection();
  if (!editor.view().shows_net() || positioned(selection).empty()) return;
  QGuiApplication::clipboard()->setText(to_qt(write_model(copy_items(editor.net(), selection))));
}

void cut_selection(NetEditor& editor) {
  if (!editor.can_edit()) return;
  copy_selection(editor);
  delete_selection(editor);
}

void paste_clipboard(NetEditor& editor, std::optional<QPointF> at) {
  constexpr qsizetype kMostCharacters = 4'000'000;
  if (!editor.can_edit()) return;
  QString text = QGuiApplication::clipboard()->text();
  if (text.size() > kMostCharacters) {
    editor.report(
        NetEditor::tr("Nothing was pasted: the text has more than 4 million characters."));
    return;
  }
  Model fragment;
  try {
    text.replace("\r\n", "\n").replace('\r', '\n');
    fragment = read_fragment(text.toStdString());
    if (!is_laid_out(fragment)) fragment = lay_out_net(std::move(fragment));
  } catch (const ModelError& error) {
    const Diagnostic& first = error.diagnostics().front();
    editor.report(NetEditor::tr("Nothing was pasted. Line %1 of the clipboard: %2.")
                      .arg(std::max(1, first.where.line))
                      .arg(to_qt(first.message)));
    return;
  } catch (const LimitError& error) {
    editor.report(NetEditor::tr("Nothing was pasted: %1.").arg(to_qt(error.what())));
    return;
  }
  const double step = editor.view().grid_step();
  const QPointF steps = (at.value_or(editor.view().visible_rect().center()) -
                         bounds_of(fragment, all_items(fragment)).center()) /
                        step;
  insert_fragment(editor, NetEditor::tr("Paste"), std::move(fragment),
                  QPointF(std::round(steps.x()), std::round(steps.y())) * step);
}

void duplicate_selection(NetEditor& editor) {
  if (!editor.can_edit()) return;
  insert_fragment(editor, NetEditor::tr("Duplicate"),
                  copy_items(editor.net(), editor.document().selection()), {40, 40});
}

}  // namespace sojourn
