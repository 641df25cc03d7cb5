#include "app/studio/plot/plot_form.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <algorithm>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/panels/comments.h"
#include "app/studio/study/study_defaults.h"
#include "app/studio/study/study_fields.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/study/study_numbers.h"
#include "solver/study/study_text.h"

namespace sojourn {
namespace {

std::string name_for(const Study& study) {
  using Kind = Study::Kind;
  QString name = study.subjects.empty() ? QObject::tr("Measures") : to_qt(text_of(study.subjects));
  if (study.reads_state())
    name =
        (study.kind == Kind::Tail ? QObject::tr("Tail of %1") : QObject::tr("Distribution of %1"))
            .arg(name);
  if (study.kind == Kind::Sensitivity) name = QObject::tr("Sensitivity of %1").arg(name);
  if (study.kind >= Kind::Minimize) name = QObject::tr("Best %1").arg(name);
  if (study.kind <= Kind::Map && !study.variations.empty()) {
    const std::string& parameter = study.variations.front().parameter;
    name = QObject::tr("%1 against %2")
               .arg(name, parameter.empty() ? QObject::tr("time") : to_qt(parameter));
  }
  return name.toStdString();
}

}  // namespace

PlotForm::PlotForm(Document& document, ParameterTable& parameters, QWidget* parent)
    : QScrollArea(parent),
      document_(document),
      parameters_(parameters),
      choice_(make_choice(tr("Study"))),
      name_(make_field(tr("Study name"), tr("name"))),
      save_(make_button(tr("Save"), "save")),
      save_new_(make_button(tr("Copy"), "add-row")),
      delete_(make_button(tr("Delete"), "remove-row")),
      banner_(new Banner(tr("Study message"))),
      fields_(new StudyFields(document)) {
  save_->setAccessibleName(tr("Save study"));
  save_->setToolTip(tr("Keep this study in the model, with the sliders as they stand"));
  save_new_->setAccessibleName(tr("Save as a new study"));
  save_new_->setToolTip(save_new_->accessibleName());
  delete_->setAccessibleName(tr("Delete study"));
  auto* buttons = new QHBoxLayout;
  buttons->setSpacing(4);
  for (QPushButton* button : {save_, save_new_, delete_}) {
    button->setMinimumWidth(40);
    buttons->addWidget(button);
  }
  auto* content = new QWidget;
  auto* column = new QVBoxLayout(content);
  column->setContentsMargins(12, 8, 12, 12);
  auto* names = new QFormLayout;
  names->setVerticalSpacing(4);
  names->addRow(plain_label(tr("Study"), LabelRole::Heading), choice_);
  names->addRow(tr("Name"), name_);
  column->addLayout(names);
  column->addLayout(buttons);
  column->addWidget(banner_);
  column->addSpacing(8);
  column->addWidget(fields_);
  column->addWidget(make_description(document), 1);
  setWidget(content);
  setWidgetResizable(true);
  setFrameShape(NoFrame);
  setFocusPolicy(Qt::NoFocus);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

  connect(choice_, &QComboBox::activated, this, &PlotForm::choose);
  connect(fields_, &StudyFields::edited, this, &PlotForm::changed);
  connect(this, &PlotForm::changed, this, &PlotForm::update_buttons);
  connect(name_, &QLineEdit::textEdited, this, &PlotForm::update_buttons);
  connect(name_, &QLineEdit::returnPressed, this, [this] { save(false); });
  connect(save_, &QPushButton::clicked, this, [this] { save(false); });
  connect(save_new_, &QPushButton::clicked, this, [this] { save(true); });
  connect(delete_, &QPushButton::clicked, this, &PlotForm::remove);
  connect(&parameters, &ParameterTable::changed, this, &PlotForm::update_buttons);
  connect(&document, &Document::locked_changed, this, &PlotForm::update_buttons);
  connect(&document, &Document::changed, this, &PlotForm::follow_model);
}

void PlotForm::activate() {
  if (std::exchange(is_active_, true)) return;
  seen_ = document_.snapshot();
  const Settings tried = parameters_.settings();
  choose(0);
  if (saved_values_.empty()) parameters_.set_all(tried);
}

Study PlotForm::study() const {
  Study study = fields_->study();
  study.name = saved_ ? saved_->name : name_for(study);
  // A SET that cannot be read stays, so that its fault is told.
  if (!saved_values_.empty()) study.set.clear();
  return study;
}

int PlotForm::saved_index() const {
  const std::vector<Study>& studies = document_.model().studies;
  const auto found =
      saved_ ? std::ranges::find(studies, saved_->name, &Study::name) : studies.end();
  return found == studies.end() ? -1 : static_cast<int>(found - studies.begin());
}

void PlotForm::choose(int index) {
  const Model& model = document_.model();
  saved_.reset();
  saved_values_.clear();
  Study study;
  if (std::cmp_less(index, model.studies.size())) {
    saved_ = study = model.studies[index];
  } else {
    study = adapted_study(model, {}, Study::Kind::Plot);
  }
  fields_->show_study(study);
  name_->setText(to_qt(study.name));
  name_->setCursorPosition(0);
  banner_->clear();
  list_studies();
  if (saved_) move_sliders();
  Q_EMIT changed();
}

void PlotForm::move_sliders() {
  Study fixed;
  fixed.set = saved_->set;
  try {
    saved_values_ = read_numbers(document_.model(), fixed, {}).request.set;
  } catch (const ModelError&) {
    saved_values_.clear();
  }
  parameters_.set_all(saved_values_);
}

void PlotForm::list_studies() {
  choice_->clear();
  for (const Study& study : document_.model().studies) choice_->addItem(to_qt(study.name));
  choice_->addItem(tr("New study"));
  choice_->setCurrentIndex(saved_ ? saved_index() : choice_->count() - 1);
}

void PlotForm::follow_model() {
  if (!is_active_) return;
  const std::shared_ptr<const Model> before = std::exchange(seen_, document_.snapshot());
  const Model& model = *seen_;
  std::optional<Study> draft;
  try {
    draft = renamed_along(*before, model, fields_->study());
  } catch (const UsageError&) {
    draft.reset();  // What is being typed stays as it is.
  }
  const int index = saved_index();
  if (index < 0) {
    saved_.reset();
  } else if (const Study& now = model.studies[index]; now != *saved_) {
    // Edited in the text, or undone.
    if (now != renamed_along(*before, model, *saved_)) return choose(index);
    saved_ = now;
  }
  const bool had_no_subject =
      draft && draft->subjects.empty() && before->measures.empty() && !saved_;
  if (had_no_subject && !model.measures.empty())
    draft = adapted_study(model, {}, Study::Kind::Plot);
  if (draft) fields_->show_study(*draft);
  list_studies();
  Q_EMIT changed();
}

Study PlotForm::study_to_save() const {
  Study study = fields_->study();
  const std::string name = name_->text().trimmed().toStdString();
  study.name = name.empty() ? name_for(study) : name;
  Settings fixed = parameters_.settings();
  std::erase_if(fixed, [&](const Setting& setting) {
    return study.kind != Study::Kind::Sensitivity &&
           std::ranges::count(study.variations, setting.name, &Study::Variation::parameter) > 0;
  });
  if (std::ranges::is_permutation(fixed, saved_values_)) return study;
  study.set.clear();
  for (const auto& [parameter, value] : fixed) study.set.push_back({parameter, formula_of(value)});
  return study;
}

void PlotForm::update_buttons() {
  if (!is_active_) return;
  bool is_readable = true;
  bool differs = false;
  try {
    const Study study = study_to_save();
    differs = study != saved_;
    name_->setPlaceholderText(to_qt(name_for(study)));
  } catch (const UsageError&) {
    is_readable = false;
  }
  const bool can_edit = !document_.is_locked();
  save_->setEnabled(can_edit && differs);
  save_new_->setEnabled(can_edit && is_readable && saved_);
  delete_->setEnabled(can_edit && saved_);
}

void PlotForm::save(bool as_new) {
  Study study;
  try {
    study = study_to_save();
    static_cast<void>(read_numbers(document_.model(), study, {}));
  } catch (const std::runtime_error& error) {
    banner_->show_message(Tone::Error, tr("Not saved: %1").arg(to_qt(error.what())));
    return;
  }
  const std::vector<Study>& studies = document_.model().studies;
  const int index = as_new ? -1 : saved_index();
  const std::string stem = study.name;
  for (int count = 2;; ++count) {
    const auto same = std::ranges::find(studies, study.name, &Study::name);
    if (same == studies.end() || same - studies.begin() == index) break;
    study.name = stem + ' ' + std::to_string(count);
  }
  const int place = index < 0 ? static_cast<int>(studies.size()) : index;
  study.origin = index < 0 ? Origin() : studies[index].origin;
  const Settings tried = parameters_.settings();
  const bool is_saved = document_.edit({tr("Save the study"), Change::Geometry}, [&](Model& model) {
    (index < 0 ? model.studies.emplace_back() : model.studies[index]) = study;
  });
  if (!is_saved) return;
  choose(place);
  parameters_.set_all(tried);
}

void PlotForm::remove() {
  const int index = saved_index();
  if (index < 0) return;
  document_.edit({tr("Delete the study"), Change::Geometry},
                 [&](Model& model) { model.studies.erase(model.studies.begin() + index); });
}

}  // namespace sojourn
