#include "app/studio/diagram/timing_panel.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTableWidget>
#include <algorithm>

#include "app/studio/diagram/meanings.h"
#include "app/studio/diagram/timing_delegate.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/chart_overlay.h"
#include "editor/theme/text.h"
#include "solver/statespace/chart/defaults.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn {
namespace {

using chart::TimingItem;

bool says_nothing(const TimingItem::Statement& statement) {
  return std::holds_alternative<std::monostate>(statement);
}

QString value_text_of(const TimingItem::Statement& statement) {
  const Formula* value = value_in(statement);
  return value == nullptr ? QString() : to_qt(value->text);
}

void drop_statement(Model& model, const TimingItem::Statement& statement) {
  if (const auto* event = std::get_if<Event>(&statement)) std::erase(model.events, *event);
  if (const auto* binding = std::get_if<Binding>(&statement)) std::erase(model.bindings, *binding);
}

bool has_action(const std::vector<Action>& actions, const std::string& key) {
  return std::ranges::any_of(actions,
                             [&](auto& action) { return chart::action_key(action) == key; });
}

}  // namespace

TimingPanel::TimingPanel(DocumentPage& page, ChartOverlay& overlay)
    : page_(page),
      overlay_(overlay),
      banner_(new Banner(tr("Timing table message"))),
      accept_(make_button(tr("Accept defaults and solve"), "solve", Emphasis::Primary)),
      remove_(make_button(tr("Remove"), "remove-row")),
      table_(make_table(tr("Timing table"), {tr("Element"), tr("Meaning"), tr("Value")})) {
  auto* delegate = new TimingDelegate(table_);
  delegate->chosen = [this](int row, int choice) { set_meaning(row, choice); };
  delegate->typed = [this](int row, const QString& text) { set_value(row, text); };
  table_->setItemDelegate(delegate);
  table_->setSelectionBehavior(QAbstractItemView::SelectRows);
  table_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  table_->verticalHeader()->setDefaultSectionSize(2 * fontMetrics().height() + 8);
  QHeaderView* header = table_->horizontalHeader();
  header->setStretchLastSection(false);
  header->setSectionResizeMode(QHeaderView::Interactive);
  header->setSectionResizeMode(TimingDelegate::kElement, QHeaderView::Stretch);
  header->resizeSection(TimingDelegate::kMeaning,
                        fontMetrics().horizontalAdvance("Distribution") + 30);
  header->resizeSection(TimingDelegate::kValue, 6 * fontMetrics().horizontalAdvance('M'));
  remove_->setAccessibleName(tr("Remove what matches nothing"));
  banner_->layout()->addWidget(remove_);
  QLabel* hint = plain_label(tr("Rates are per second, and delays in seconds. Values may use the "
                                "parameters and variables on the left."),
                             LabelRole::Muted);
  hint->setWordWrap(true);
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Timing"), LabelRole::Heading), 1);
  heading->addWidget(accept_);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 10, 12, 12);
  column->setSpacing(10);
  column->addLayout(heading);
  column->addWidget(banner_);
  column->addWidget(table_, 1);
  column->addWidget(hint);

  connect(accept_, &QPushButton::clicked, this, &TimingPanel::accept_defaults);
  connect(remove_, &QPushButton::clicked, this, &TimingPanel::remove_unmatched);
  connect(table_, &QTableWidget::currentCellChanged, this, [this](int row) { point_out(row); });
  connect(table_, &QTableWidget::clicked, this, [this](const QModelIndex& index) {
    if (index.flags().testFlag(Qt::ItemIsEditable)) table_->edit(index);
  });
  connect(&page.document(), &Document::changed, this, &TimingPanel::refresh);
  connect(&page.document(), &Document::locked_changed, this,
          [this] { setEnabled(!page_.document().is_locked()); });
  connect(&page.file(), &DocumentFile::diagram_reloaded, this, [this] {
    if (!unmatched_.empty()) page_.bring_forward(this);
  });
  connect(&job_, &Job::failed, this,
          [this](const Failure& failure) { banner_->show_message(Tone::Error, failure.message); });
  refresh();
}

void TimingPanel::accept_defaults() {
  page_.finish_editing();
  job_.start([this, before = page_.document().snapshot()](const Job::Context& context) {
    context.post([this, before, filled = chart::with_defaults(*before)] {
      if (page_.document().snapshot() != before) return accept_defaults();
      page_.document().edit({tr("Accept defaults")}, [&](Model& model) { model = filled; });
      page_.bring_forward(&page_.results());
      page_.results().solve();
    });
  });
}

void TimingPanel::hideEvent(QHideEvent* /*event*/) {
  table_->setCurrentCell(-1, -1);
}

void TimingPanel::fill_row(int row, const QStringList& texts, const QString& context,
                           const QStringList& choices, bool is_said) {
  for (int column = 0; column < texts.size(); ++column) {
    if (table_->item(row, column) == nullptr) table_->setItem(row, column, new QTableWidgetItem);
    QTableWidgetItem* cell = table_->item(row, column);
    const bool is_fixed = column == TimingDelegate::kElement ||
                          (column == TimingDelegate::kValue && item_at(row) == nullptr);
    cell->setText(texts[column]);
    cell->setIcon({});
    cell->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable |
                   (is_fixed ? Qt::NoItemFlags : Qt::ItemIsEditable));
    cell->setData(Qt::ForegroundRole, is_said ? QVariant() : QVariant(Theme::current().muted));
    cell->setToolTip(plain_tooltip(column == 0 ? texts[0] + '\n' + context : texts[column]));
  }
  table_->item(row, TimingDelegate::kElement)->setData(TimingDelegate::kContextRole, context);
  table_->item(row, TimingDelegate::kMeaning)->setData(TimingDelegate::kChoicesRole, choices);
}

void TimingPanel::refresh() {
  const Model& model = page_.document().model();
  items_.clear();
  unmatched_.clear();
  try {
    if (model.chart) items_ = chart::timing_items(model);
    if (model.chart) unmatched_ = chart::unmatched_statements(model);
  } catch (const ModelError&) {
    items_.clear();  // The list of problems says what is wrong with the diagram.
  }
  table_->setRowCount(static_cast<int>(unmatched_.size() + items_.size()));
  int row = 0;
  for (const Statement& statement : unmatched_) {
    QStringList choices{tr("Remove")};
    for (const TimingItem* heir : heirs_of(statement))
      choices << tr("Use for %1").arg(shortened(to_qt(heir->element), 50));
    fill_row(row, {element_of(statement), meaning_title({}, statement), value_text_of(statement)},
             tr("no longer in the diagram"), choices, true);
    table_->item(row++, 0)->setIcon(tone_icon(Tone::Error));
  }
  int open = 0;
  bool has_defaults = model.measures.empty();
  for (const TimingItem& item : items_) {
    const Statement said = chart::statement_of(model, item);
    const Statement& shown = says_nothing(said) ? item.suggestion : said;
    QStringList choices{item.unsaid.empty() ? tr("Not set") : tr("As drawn")};
    for (const TimingMeaning& meaning : meanings_of(item.kind)) choices << meaning.title;
    QStringList context{item_kind_title(item.kind), to_qt(item.context),
                        says_nothing(shown) ? to_qt(item.unsaid).remove("as drawn: ") : QString()};
    context.removeAll({});
    fill_row(
        row,
        {to_qt(item.element), says_nothing(shown) ? choices[0] : meaning_title(item.kind, shown),
         value_text_of(shown)},
        context.join(", "), choices, !says_nothing(said));
    has_defaults = has_defaults || (says_nothing(said) && !says_nothing(shown));
    if (chart::is_open(model, item) && item.kind != TimingItem::Kind::Effect) {
      table_->item(row, 0)->setIcon(tone_icon(Tone::Warning));
      ++open;
    }
    ++row;
  }
  accept_->setEnabled(has_defaults && model.chart);
  remove_->setVisible(!unmatched_.empty());
  if (!unmatched_.empty()) {
    banner_->show_message(Tone::Warning,
                          tr("Statements that match nothing in the diagram: %1. Under "
                             "Meaning, each can be given to another element.")
                              .arg(unmatched_.size()));
  } else if (open > 0) {
    banner_->show_message(
        Tone::Info, tr("Elements without a meaning yet: %1. Defaults are in grey.").arg(open));
  } else {
    banner_->clear();
  }
}

const TimingItem* TimingPanel::item_at(int row) const {
  const auto index = row - std::ssize(unmatched_);
  return index >= 0 && index < std::ssize(items_) ? &items_[index] : nullptr;
}

std::vector<const TimingItem*> TimingPanel::heirs_of(const Statement& statement) const {
  std::vector<const TimingItem*> heirs;
  for (const TimingItem& item : items_) {
    const auto fits = [&](auto& meaning) { return is_same_meaning(meaning.example, statement); };
    if (says_nothing(chart::statement_of(page_.document().model(), item)) &&
        std::ranges::any_of(meanings_of(item.kind), fits)) {
      heirs.push_back(&item);
    }
  }
  return heirs;
}

void TimingPanel::say(const TimingItem& item, const Statement& statement) {
  page_.document().edit({tr("Set timing")},
                        [&](Model& model) { chart::set_statement(model, item, statement); });
}

void TimingPanel::set_meaning(int row, int choice) {
  const TimingItem* item = item_at(row);
  if (item == nullptr) {
    const Statement old = unmatched_.at(row);
    const TimingItem* heir = choice == 0 ? nullptr : heirs_of(old).at(choice - 1);
    page_.document().edit({tr("Set timing")}, [&](Model& model) {
      drop_statement(model, old);
      if (heir == nullptr) return;
      chart::set_statement(model, *heir,
                           restated(old, heir->element, value_text_of(old).toStdString()));
    });
    return;
  }
  if (choice == 0) return say(*item, {});
  Statement wanted = meanings_of(item->kind).at(choice - 1).example;
  const Statement said = chart::statement_of(page_.document().model(), *item);
  if (is_same_meaning(wanted, said)) return;
  if (is_same_meaning(wanted, item->suggestion)) wanted = item->suggestion;
  if (auto* event = std::get_if<Event>(&wanted);
      event != nullptr && said.index() == wanted.index()) {
    const auto& old = std::get<Event>(said);
    event->guard = old.guard;
    if (event->timing != Timing::Immediate) event->servers = old.servers;
  }
  say(*item, restated(wanted, item->element, value_text_of(wanted).toStdString()));
}

void TimingPanel::set_value(int row, const QString& text) {
  const TimingItem* item = item_at(row);
  if (item == nullptr) return;
  if (text.isEmpty()) return say(*item, {});
  for (const Statement& form : {chart::statement_of(page_.document().model(), *item),
                                item->suggestion, meanings_of(item->kind).front().example}) {
    if (value_in(form) != nullptr)
      return say(*item, restated(form, item->element, text.toStdString()));
  }
}

void TimingPanel::remove_unmatched() {
  page_.document().edit({tr("Remove timing")}, [this](Model& model) {
    for (const Statement& statement : unmatched_) drop_statement(model, statement);
  });
}

void TimingPanel::point_out(int row) {
  const Model& model = page_.document().model();
  const TimingItem* item = item_at(row);
  if (item == nullptr || !model.chart) return overlay_.point_out({}, {});
  const std::string& key = item->element;
  const Statechart named = chart::with_names(*model.chart);
  const std::vector<std::string> names = chart::short_names(named);
  std::set<int> vertices;
  std::set<int> arrows;
  for (int i = 0; i < std::ssize(names); ++i) {
    const Statechart::Vertex& vertex = named.vertices[i];
    const bool is_in_lane = item->kind == TimingItem::Kind::Lane && vertex.lane >= 0 &&
                            named.lanes.at(vertex.lane).name == key;
    if (names[i] == key || chart::plain_text(vertex.activity) == key || is_in_lane ||
        has_action(vertex.entry, key) || has_action(vertex.exit, key)) {
      vertices.insert(i);
    }
  }
  for (int i = 0; i < std::ssize(named.transitions); ++i) {
    const Statechart::Transition& arrow = named.transitions[i];
    const auto is_meant = [&](auto& trigger) { return chart::split_prefix(trigger).name == key; };
    if (arrow.key == key || chart::guard_key(arrow.guard) == key || has_action(arrow.effect, key) ||
        std::ranges::any_of(chart::triggers_of(model, arrow), is_meant)) {
      arrow.is_internal ? vertices.insert(arrow.source) : arrows.insert(i);
    }
  }
  overlay_.point_out(std::move(vertices), std::move(arrows));
}

}  // namespace sojourn
