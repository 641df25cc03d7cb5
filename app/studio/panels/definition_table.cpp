#include "app/studio/panels/definition_table.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QMetaProperty>
#include <QStyledItemDelegate>
#include <QTableWidget>
#include <QToolButton>
#include <array>

#include "app/studio/panels/comments.h"
#include "app/studio/panels/definitions.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/edits/net_edits.h"
#include "editor/fields/expression_field.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kFaultRole = Qt::UserRole;
/// In the order of Timing.
constexpr std::array kTimingWords{"IMM", "EXP", "DET", "GEN"};

struct TableWords {
  QString title;
  QString noun;
  QStringList columns;
  QString when_empty;
};

TableWords words_of(Subject::Kind kind) {
  const auto tr = [](const char* text) { return DefinitionTable::tr(text); };
  if (kind == Subject::Kind::Parameter) {
    return {tr("Parameters"),
            tr("Parameter"),
            {tr("Name"), tr("Value"), tr("This run")},
            tr("Name a rate or a size here, to try other values and plot against it.")};
  }
  if (kind == Subject::Kind::Variable) {
    return {tr("Variables"),
            tr("Variable"),
            {tr("Name"), tr("Initial value")},
            tr("Counters for guards and actions.")};
  }
  if (kind == Subject::Kind::Event) {
    return {tr("Events"),
            tr("Event"),
            {tr("Name"), tr("Value"), tr("Kind")},
            tr("Add one for each trigger, under its name.")};
  }
  return {tr("Measures"),
          tr("Measure"),
          {tr("Name"), tr("Expression")},
          tr("What Solve computes. Press + for a mean or a throughput.")};
}

}  // namespace

class DefinitionTable::Delegate : public QStyledItemDelegate {
 public:
  explicit Delegate(DefinitionTable& owner) : QStyledItemDelegate(&owner), owner_(owner) {}

  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                        const QModelIndex& index) const override {
    const Subject subject{owner_.kind_, static_cast<std::size_t>(index.row())};
    if (index.column() == kThirdColumn && subject.kind != Subject::Kind::Event) {
      return new QLineEdit(parent);
    }
    if (owner_.document_.is_locked()) return nullptr;
    if (index.column() == kNameColumn) return new QLineEdit(parent);
    if (index.column() == kThirdColumn) {
      auto* choice = new QComboBox(parent);
      for (const char* word : kTimingWords) choice->addItem(word);
      connect(choice, &QComboBox::activated, &owner_, [this] { owner_.finish_editing(); });
      return choice;
    }
    auto* field = new ExpressionField(
        owner_.document_,
        [subject](Model& model, const Formula& formula) { set_value(model, subject, formula); },
        parent);
    connect(field, &ExpressionField::fault_changed, &owner_, [this](const QString& fault) {
      owner_.banner_->clear();
      if (!fault.isEmpty()) owner_.banner_->show_message(Tone::Error, fault);
    });
    return field;
  }

  void setEditorData(QWidget* editor, const QModelIndex& index) const override {
    const auto* field = qobject_cast<QLineEdit*>(editor);
    if (field == nullptr || !field->isModified()) QStyledItemDelegate::setEditorData(editor, index);
  }

  void setModelData(QWidget* editor, QAbstractItemModel* /*model*/,
                    const QModelIndex& index) const override {
    const QString text = editor->property(editor->metaObject()->userProperty().name()).toString();
    if (text == index.data().toString()) return;
    owner_.banner_->clear();
    owner_.take(index.row(), index.column(), text.trimmed());
  }

  void destroyEditor(QWidget* editor, const QModelIndex& index) const override {
    if (qobject_cast<ExpressionField*>(editor) != nullptr) owner_.banner_->clear();
    QStyledItemDelegate::destroyEditor(editor, index);
  }

  /// An expression gets the rest of the row.
  void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                            const QModelIndex& index) const override {
    QRect box = option.rect;
    if (index.column() == kValueColumn) box.setRight(editor->parentWidget()->width() - 1);
    editor->setGeometry(box);
  }

 protected:
  void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
    QStyledItemDelegate::initStyleOption(option, index);
    if (index.data(kFaultRole).toBool()) {
      option->palette.setColor(QPalette::Text, Theme::current().error);
    } else if (index.column() == kThirdColumn && owner_.kind_ == Subject::Kind::Parameter) {
      option->palette.setColor(
          QPalette::Text, option->font.bold() ? Theme::current().accent : Theme::current().muted);
      // Cut short, a number would lose its exponent.
      if (option->text.size() > 8)
        option->text = "≈" + QString::number(option->text.toDouble(), 'g', 3);
    }
  }

 private:
  DefinitionTable& owner_;
};

DefinitionTable::DefinitionTable(Document& document, Subject::Kind kind, QWidget* parent)
    : QWidget(parent),
      document_(document),
      kind_(kind),
      table_(make_table(words_of(kind).title, words_of(kind).columns)),
      banner_(new Banner(tr("%1 message").arg(words_of(kind).noun))),
      hint_(plain_label(words_of(kind).when_empty, LabelRole::Muted)),
      heading_(new QHBoxLayout) {
  const TableWords words = words_of(kind);
  heading_->setSpacing(0);
  heading_->addWidget(plain_label(words.title, LabelRole::Heading), 1);
  remove_ = add_button(tr("Delete %1").arg(words.noun.toLower()), "remove-row");
  add_ = add_button(tr("Add %1").arg(words.noun.toLower()), "add-row");
  table_->setItemDelegate(new Delegate(*this));
  table_->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed |
                          QAbstractItemView::AnyKeyPressed);
  table_->setMinimumHeight(4 * table_->verticalHeader()->defaultSectionSize());
  table_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  table_->installEventFilter(this);
  hint_->setWordWrap(true);
  hint_->setAlignment(Qt::AlignCenter);
  (new QVBoxLayout(table_->viewport()))->addWidget(hint_);
  QHeaderView* header = table_->horizontalHeader();
  header->setStretchLastSection(false);
  header->setSectionResizeMode(kValueColumn, QHeaderView::Stretch);
  header->setSectionResizeMode(kNameColumn, QHeaderView::Fixed);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(3);
  column->addLayout(heading_);
  column->addWidget(table_, 1);
  column->addWidget(banner_);

  connect(table_, &QTableWidget::cellClicked, this,
          [this](int row, int cell) { table_->editItem(table_->item(row, cell)); });
  connect(table_, &QTableWidget::currentCellChanged, this,
          [this](int row) { remove_->setEnabled(row >= 0 && !document_.is_locked()); });
  connect(add_, &QToolButton::clicked, this, &DefinitionTable::offer_additions);
  connect(remove_, &QToolButton::clicked, this, &DefinitionTable::remove);
  connect(&document, &Document::locked_changed, this, &DefinitionTable::refresh);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change == Change::Geometry) return;
    banner_->clear();
    refresh();
  });
  refresh();
}

QToolButton* DefinitionTable::add_button(const QString& name, const QString& icon) {
  auto* button = new QToolButton;
  button->setIcon(themed_icon(icon));
  button->setAccessibleName(name);
  button->setToolTip(name);
  heading_->insertWidget(1, button);
  return button;
}

void DefinitionTable::finish_editing() {
  // An editor hands over its text when it loses the focus.
  QWidget* editor = table_->indexWidget(table_->currentIndex());
  if (editor != nullptr && editor->isVisible()) table_->setFocus();
}

void DefinitionTable::reveal(std::size_t row) {
  table_->setCurrentCell(static_cast<int>(row), kValueColumn);
  table_->setFocus();
}

void DefinitionTable::mark(const std::vector<Finding>& problems) {
  std::set<std::size_t> faulty;
  for (const auto& [diagnostic, subject] : problems) {
    if (subject && subject->kind == kind_ && diagnostic.severity == Severity::Error) {
      faulty.insert(subject->index);
    }
  }
  for (int row = 0; row < table_->rowCount(); ++row) {
    table_->item(row, kValueColumn)->setData(kFaultRole, faulty.contains(row));
  }
}

void DefinitionTable::refresh() {
  const std::vector<Definition> rows = definitions_of(model(), kind_);
  table_->setRowCount(static_cast<int>(rows.size()));
  hint_->setVisible(rows.empty());
  const TrailingComments comments(model());
  int name_width = 40;
  for (int row = 0; row < table_->rowCount(); ++row) {
    for (int column = 0; column < table_->columnCount(); ++column) {
      if (table_->item(row, column) == nullptr) table_->setItem(row, column, new QTableWidgetItem);
    }
    const QString name = to_qt(rows[row].name);
    const QString value = to_qt(rows[row].value.text);
    name_width = std::max(name_width, fontMetrics().horizontalAdvance(name));
    table_->item(row, kNameColumn)->setText(name);
    table_->item(row, kValueColumn)->setText(value);
    const QString tip = name + " = " + value + '\n' + comments.on(rows[row].origin);
    for (const int column : {kNameColumn, kValueColumn}) {
      table_->item(row, column)->setToolTip(plain_tooltip(tip.trimmed()));
    }
    if (kind_ == Subject::Kind::Event) {
      const auto timing = static_cast<std::size_t>(model().events[row].timing);
      table_->item(row, kThirdColumn)->setText(kTimingWords.at(timing));
    }
  }
  table_->setColumnWidth(kNameColumn, std::min(name_width + 20, 120));
  add_->setEnabled(!document_.is_locked());
  remove_->setEnabled(table_->currentRow() >= 0 && !document_.is_locked());
}

void DefinitionTable::take(int row, int column, const QString& text) {
  const Subject subject{kind_, static_cast<std::size_t>(row)};
  if (column == kNameColumn) {
    rename(subject.index, text.toStdString());
  } else if (column == kValueColumn) {
    change(tr("Edit"),
           [&](Model& model) { set_value(model, subject, Formula(text.toStdString())); });
  } else {
    const auto timing = std::ranges::find_if(kTimingWords, [&](auto word) { return text == word; });
    change(tr("Change kind"), [&](Model& model) {
      set_timing(model.events.at(row), static_cast<Timing>(timing - kTimingWords.begin()));
    });
  }
}

void DefinitionTable::rename(std::size_t row, const std::string& name) {
  const std::string old = definitions_of(model(), kind_).at(row).name;
  if (name == old) return;
  QString refusal;
  // Arcs and transitions may use the name too.
  document_.edit({tr("Rename")}, [&](Model& model) {
    refusal = rename_definition(model, {kind_, row}, name);
    if (refusal.isEmpty()) Q_EMIT renaming(old, name);
  });
  if (!refusal.isEmpty()) banner_->show_message(Tone::Error, tr("Not renamed: %1").arg(refusal));
}

void DefinitionTable::offer_additions() {
  finish_editing();
  if (kind_ != Subject::Kind::Measure || (model().places.empty() && model().events.empty())) {
    add();
    return;
  }
  constexpr std::size_t kMostOffers = 12;
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const auto offer = [&](const auto& nodes, ItemRef::Kind kind, const QString& pattern) {
    for (std::size_t i = 0; i < std::min(nodes.size(), kMostOffers); ++i) {
      const QString name = shortened(to_qt(nodes[i].name), 40).replace('&', "&&");
      menu->addAction(pattern.arg(name), this, [this, kind, i] {
        add_usual_measures(document_, {{kind, i}});
      });
    }
    menu->addSeparator();
  };
  offer(model().places, ItemRef::Kind::Place, tr("Mean tokens in %1"));
  offer(model().events, ItemRef::Kind::Event, tr("Throughput of %1"));
  menu->addAction(tr("Another expression"), this, &DefinitionTable::add);
  menu->popup(add_->mapToGlobal(add_->rect().bottomLeft()));
}

void DefinitionTable::add() {
  change(tr("Add"), [&](Model& model) { add_definition(model, kind_); });
  table_->setFocus();
  table_->setCurrentCell(table_->rowCount() - 1, kNameColumn);
  table_->editItem(table_->currentItem());
}

void DefinitionTable::remove() {
  finish_editing();
  if (table_->currentRow() < 0) return;
  const Subject subject{kind_, static_cast<std::size_t>(table_->currentRow())};
  QString report;
  change(tr("Delete"), [&](Model& model) { report = remove_definition(model, subject); });
  if (!report.isEmpty()) banner_->show_message(Tone::Warning, report);
}

void DefinitionTable::change(const QString& step, const std::function<void(Model&)>& edit) {
  const Change touched = kind_ == Subject::Kind::Event ? Change::Structure : Change::Definitions;
  document_.edit({step, touched}, edit);
}

bool DefinitionTable::eventFilter(QObject* watched, QEvent* event) {
  const bool is_key = event->type() == QEvent::KeyPress;
  if ((!is_key && event->type() != QEvent::ShortcutOverride) || !table_->hasFocus() ||
      !static_cast<QKeyEvent*>(event)->matches(QKeySequence::Delete)) {
    return QWidget::eventFilter(watched, event);
  }
  event->accept();
  if (is_key) remove();
  return true;
}

}  // namespace sojourn
