#include "app/studio/panels/property_panel.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>
#include <algorithm>
#include <set>

#include "app/studio/panels/definitions.h"
#include "app/studio/panels/properties.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/edits/net_edits.h"
#include "editor/fields/expression_field.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

bool leaves_a_place(const Model& model, const Arc& arc) {
  return std::ranges::count(model.places, arc.from, &Place::name) > 0;
}

/// A stray RESUME is shown so that it can be removed.
bool may_resume(const Event& event) {
  return event.resumes || event.timing == Timing::Deterministic || event.timing == Timing::General;
}

void show_ticks(QCheckBox& box, const std::set<bool>& states) {
  box.setTristate(false);
  box.setCheckState(states.size() > 1       ? Qt::PartiallyChecked
                    : states.contains(true) ? Qt::Checked
                                            : Qt::Unchecked);
}

}  // namespace

PropertyPanel::PropertyPanel(Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      summary_(plain_label({}, LabelRole::Muted)),
      hint_(plain_label(tr("Select a place, a transition or an arc to edit it here."),
                        LabelRole::Muted)),
      form_(new QFormLayout),
      name_(make_field(tr("Name"), {})),
      kind_(make_choice(tr("Kind"))),
      inhibitor_(new QCheckBox(tr("Inhibitor"))),
      resumes_(new QCheckBox(tr("Resume after a pause"))),
      more_(new QCheckBox(tr("More clauses"))),
      note_(new QPlainTextEdit),
      measure_(make_button(tr("Measure it"), "add-row")),
      banner_(new Banner(tr("Property message"))) {
  summary_->setAccessibleName(tr("Selection"));
  summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  hint_->setWordWrap(true);
  kind_->addItems({tr("Immediate"), tr("Exponential"), tr("Deterministic"), tr("General")});
  kind_->setPlaceholderText(tr("mixed"));
  inhibitor_->setAccessibleName(inhibitor_->text());
  resumes_->setAccessibleName(resumes_->text());
  resumes_->setToolTip(tr("Age memory: the clock stands still while the transition is disabled."));
  more_->setAccessibleName(more_->text());
  more_->setToolTip(
      tr("Marking updates, clock resets, and what decides between clocks that run out together."));
  note_->setAccessibleName(tr("Note"));
  note_->setTabChangesFocus(true);
  note_->setAcceptDrops(false);
  note_->setFixedHeight(6 * fontMetrics().height());
  form_->setVerticalSpacing(5);
  form_->addRow(tr("Name"), name_);
  form_->addRow(tr("Kind"), kind_);
  for (const FormulaProperty& property : formula_properties()) add_formula_row(property);
  form_->addRow(resumes_);
  form_->addRow(more_);
  form_->addRow(inhibitor_);
  form_->addRow(note_);

  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Properties"), LabelRole::Heading));
  heading->addWidget(summary_, 1);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(heading);
  column->addWidget(hint_);
  column->addLayout(form_);
  column->addWidget(measure_);
  column->addWidget(banner_);
  column->addStretch(1);

  connect(name_, &QLineEdit::editingFinished, this, &PropertyPanel::rename);
  connect(kind_, &QComboBox::activated, this, &PropertyPanel::set_kind);
  connect(inhibitor_, &QCheckBox::clicked, this, &PropertyPanel::set_inhibitor);
  connect(resumes_, &QCheckBox::clicked, this, &PropertyPanel::set_resumes);
  connect(more_, &QCheckBox::toggled, this, &PropertyPanel::refresh);
  connect(note_, &QPlainTextEdit::textChanged, this, &PropertyPanel::set_note);
  connect(measure_, &QPushButton::clicked, this, [this] {
    measure_->clearFocus();  // It is about to be disabled, and would pass the focus to a neighbour.
    add_usual_measures(document_, shown_);
  });
  connect(&document, &Document::selection_changed, this, &PropertyPanel::refresh);
  connect(&document, &Document::locked_changed, this, &PropertyPanel::refresh);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry || !selected(ItemRef::Kind::Note).empty()) refresh();
  });
  refresh();
}

void PropertyPanel::add_formula_row(const FormulaProperty& property) {
  auto* field = new ExpressionField(document_, [this, &property](Model& model, const Formula& f) {
    property.set(model, shown_, f);
  });
  const QString label = property.label;
  field->setAccessibleName(label);
  if (label == "Servers") field->set_extra_words({"INF"});
  if (label == "Distribution") {
    field->set_extra_words({"uniform", "erlang", "weibull", "pareto", "lognormal", "hyperexp",
                            "hypererlang", "erlanghyperexp", "gamma", "normal", "triangular",
                            "discrete", "expolynomial"});
  }
  if (label == "Resets") field->set_extra_words({"WHEN"});
  form_->addRow(label, field);
  formulas_.push_back({&property, field});
  connect(field, &ExpressionField::fault_changed, this, &PropertyPanel::show_first_fault);
  connect(field, &QLineEdit::editingFinished, this, [this, field, &property] {
    if (!field->isModified()) return;
    field->setModified(false);
    const Formula formula(field->text().trimmed().toStdString());
    document_.edit({tr("Set %1").arg(field->accessibleName().toLower())},
                   [&](Model& model) { property.set(model, shown_, formula); });
  });
}

std::vector<std::size_t> PropertyPanel::selected(ItemRef::Kind kind) const {
  std::vector<std::size_t> indices;
  for (const ItemRef item : shown_) {
    if (item.kind == kind) indices.push_back(item.index);
  }
  return indices;
}

void PropertyPanel::refresh() {
  const Model& model = document_.model();
  if (shown_ != document_.selection()) {
    shown_ = document_.selection();
    note_gesture_ = document_.new_gesture();
    for (QLineEdit* field : findChildren<QLineEdit*>()) field->setModified(false);
  }
  summary_->setText(selection_summary(shown_));
  hint_->setVisible(shown_.empty());

  const std::vector<std::size_t> places = selected(ItemRef::Kind::Place);
  const std::vector<std::size_t> events = selected(ItemRef::Kind::Event);
  const bool has_name = places.size() + events.size() == 1;
  if (has_name && !name_->isModified()) {
    name_->setText(
        to_qt(places.empty() ? model.events[events[0]].name : model.places[places[0]].name));
  }
  form_->setRowVisible(name_, has_name);
  show_formulas();
  show_choices();

  measure_->setVisible(!places.empty() || !events.empty());
  measure_->setEnabled(!missing_measures(model, shown_).empty());
  measure_->setText(events.empty()   ? tr("Measure mean tokens")
                    : places.empty() ? tr("Measure throughput")
                                     : tr("Measure means and throughputs"));
  measure_->setAccessibleName(measure_->text());
  setEnabled(!document_.is_locked());
  show_first_fault();
}

void PropertyPanel::show_formulas() {
  for (const auto& [property, field] : formulas_) {
    std::set<std::string> texts;
    for (const ItemRef item : shown_) {
      if (const Formula* formula = property->of(document_.model(), item))
        texts.insert(formula->text);
    }
    if (!field->isModified()) {
      const QString text = texts.size() == 1 ? to_qt(*texts.begin()) : QString();
      if (field->text() != text) field->setText(text);
      field->setPlaceholderText(texts.size() > 1 ? tr("mixed") : property->when_empty);
      field->check();
    }
    const bool is_wanted = !property->is_rare || more_->isChecked() || field->hasFocus() ||
                           texts != std::set<std::string>{""};
    form_->setRowVisible(field, !texts.empty() && is_wanted);
  }
}

void PropertyPanel::show_choices() {
  const Model& model = document_.model();
  std::set<Timing> kinds;
  for (const std::size_t i : selected(ItemRef::Kind::Event)) kinds.insert(model.events[i].timing);
  kind_->setCurrentIndex(kinds.size() == 1 ? static_cast<int>(*kinds.begin()) : -1);
  form_->setRowVisible(kind_, !kinds.empty());

  form_->setRowVisible(more_, !kinds.empty());

  std::set<bool> resumes;
  for (const std::size_t i : selected(ItemRef::Kind::Event)) {
    if (may_resume(model.events[i])) resumes.insert(model.events[i].resumes);
  }
  show_ticks(*resumes_, resumes);
  form_->setRowVisible(resumes_,
                       resumes.contains(true) || (!resumes.empty() && more_->isChecked()));

  std::set<bool> inhibits;
  for (const std::size_t i : selected(ItemRef::Kind::Arc)) {
    const Arc& arc = model.arcs[i];
    if (arc.inhibitor || leaves_a_place(model, arc)) inhibits.insert(arc.inhibitor);
  }
  show_ticks(*inhibitor_, inhibits);
  form_->setRowVisible(inhibitor_, !inhibits.empty());

  std::set<std::string> notes;
  for (const std::size_t i : selected(ItemRef::Kind::Note)) notes.insert(model.notes[i].text);
  const QString note = notes.size() == 1 ? to_qt(*notes.begin()) : QString();
  const QSignalBlocker quiet(note_);
  if (note_->toPlainText() != note) note_->setPlainText(note);
  note_->setPlaceholderText(notes.size() > 1 ? tr("mixed") : QString());
  form_->setRowVisible(note_, !notes.empty());
}

void PropertyPanel::show_first_fault() {
  const ExpressionField* faulty = nullptr;
  for (const FormulaRow& row : formulas_) {
    if (row.field->fault().isEmpty()) continue;
    if (faulty == nullptr || row.field->hasFocus()) faulty = row.field;
  }
  if (faulty == nullptr) {
    banner_->clear();
  } else {
    banner_->show_message(Tone::Error, faulty->fault());
  }
}

void PropertyPanel::rename() {
  if (!name_->isModified() || shown_.empty()) return;
  name_->setModified(false);
  const Symbol node = symbol_of(*shown_.begin());
  const std::string name = name_->text().trimmed().toStdString();
  if (name == name_of(document_.model(), node)) return;
  QString refusal;
  document_.edit({tr("Rename")},
                 [&](Model& model) { refusal = to_qt(rename_symbol(model, node, name)); });
  refresh();
  if (!refusal.isEmpty()) banner_->show_message(Tone::Error, tr("Not renamed: %1").arg(refusal));
}

void PropertyPanel::set_kind(int choice) {
  document_.edit({tr("Change kind")}, [&](Model& model) {
    for (const std::size_t i : selected(ItemRef::Kind::Event)) {
      set_timing(model.events[i], static_cast<Timing>(choice));
    }
  });
}

void PropertyPanel::set_inhibitor(bool inhibitor) {
  document_.edit({tr("Change arc")}, [&](Model& model) {
    for (const std::size_t i : selected(ItemRef::Kind::Arc)) {
      model.arcs[i].inhibitor = inhibitor && leaves_a_place(model, model.arcs[i]);
    }
  });
}

void PropertyPanel::set_resumes(bool resumes) {
  document_.edit({tr("Change memory")}, [&](Model& model) {
    for (const std::size_t i : selected(ItemRef::Kind::Event)) {
      model.events[i].resumes = resumes && may_resume(model.events[i]);
    }
  });
}

void PropertyPanel::set_note() {
  document_.edit({tr("Edit note"), Change::Geometry, std::nullopt, note_gesture_},
                 [&](Model& model) {
                   for (const std::size_t i : selected(ItemRef::Kind::Note)) {
                     model.notes[i].text = note_->toPlainText().toStdString();
                   }
                 });
}

}  // namespace sojourn
