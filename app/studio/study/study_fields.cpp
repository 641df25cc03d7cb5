#include "app/studio/study/study_fields.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/study/study_defaults.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/engines/engine.h"
#include "solver/expression/names.h"
#include "solver/study/study_text.h"

namespace sojourn {
namespace {

QString all_measures() {
  return QObject::tr("All measures");
}

Formula formula_in(const QLineEdit& field) {
  const std::vector<Formula> formulas = read_formulas(field.text().toStdString());
  if (formulas.size() > 1) {
    throw UsageError(QObject::tr("%1 takes one number, with a decimal point")
                         .arg(field.accessibleName())
                         .toStdString());
  }
  return formulas.empty() ? Formula() : formulas.front();
}

void show_in(QLineEdit& field, const std::string& text) {
  field.setText(to_qt(text));
  field.setCursorPosition(0);
}

}  // namespace

StudyFields::StudyFields(const Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      form_(new QFormLayout(this)),
      kind_(make_choice(tr("Question"))),
      subject_label_(plain_label({})),
      subject_(make_choice(tr("Measure"))),
      log_x_(make_box(tr("Log x"))),
      log_y_(make_box(tr("Log y"))),
      simulate_(make_box(tr("Simulate too"))),
      engine_(make_choice(tr("Study engine"))) {
  form_->setContentsMargins({});
  form_->setVerticalSpacing(4);
  form_->setLabelAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  // In the order of Study::Kind.
  kind_->addItems({tr("Curves"), tr("Heat map"), tr("Distribution"), tr("Tail"), tr("Sensitivity"),
                   tr("Minimize"), tr("Maximize")});
  form_->addRow(tr("Question"), kind_);
  subject_->setEditable(true);
  subject_->setInsertPolicy(QComboBox::NoInsert);
  subject_->setCompleter(nullptr);
  subject_->setToolTip(tr("Choose one, or type expressions with commas between"));
  form_->addRow(subject_label_, subject_);
  add_variation_rows();
  constraints_ = add_field(tr("Where"), tr("Loss <= 1e-6"),
                           tr("Conditions that must hold, with commas between"));
  threshold_ =
      add_field(tr("Threshold"), tr("none"), tr("A line across the plot, or a contour in a map"));
  auto* scales = new QHBoxLayout;
  scales->setSpacing(12);
  scales->addWidget(log_x_);
  scales->addWidget(log_y_, 1);
  form_->addRow(tr("Axes"), scales);
  simulate_->setToolTip(tr("Lay the 99% intervals of a simulation over the curves"));
  form_->addRow(tr("Check"), simulate_);

  QLabel* heading = plain_label(tr("Details"), LabelRole::Heading);
  heading->setContentsMargins(0, 10, 0, 2);
  form_->addRow(heading);
  time_ = add_field(tr("At time"), tr("steady state"), {});
  start_ = add_field(tr("Start from"), tr("initial state"),
                     tr("Changes to the initial state, such as Queue=3, Free=7"));
  engine_->addItem(engine_title("auto"), "");
  for (const std::string& name : engine_names()) engine_->addItem(engine_title(name), to_qt(name));
  form_->addRow(tr("Engine"), engine_);
  tolerance_ =
      add_field(tr("Tolerance"), tr("1e-6; simulated 0.01"), tr("The relative error wanted"));
  tolerance_->setAccessibleName(tr("Study tolerance"));
  floor_ = add_field(tr("Floor"), "1e-12", tr("Below this, a value's digits are not sought"));
  x_label_ = add_field(tr("x label"), tr("automatic"), {});
  y_label_ = add_field(tr("y label"), tr("automatic"), {});

  connect(kind_, &QComboBox::activated, this, &StudyFields::choose_kind);
  connect(engine_, &QComboBox::activated, this, &StudyFields::edited);
  connect(subject_, &QComboBox::activated, this, &StudyFields::edited);
  connect(subject_->lineEdit(), &QLineEdit::editingFinished, this,
          [this] { take_text(*subject_->lineEdit()); });
}

QLineEdit* StudyFields::add_field(const QString& name, const QString& placeholder,
                                  const QString& tip) {
  QLineEdit* field = make_field(name, placeholder);
  field->setToolTip(plain_tooltip(tip));
  form_->addRow(name, field);
  connect(field, &QLineEdit::editingFinished, this, [this, field] { take_text(*field); });
  return field;
}

QCheckBox* StudyFields::make_box(const QString& name) {
  auto* box = new QCheckBox(name);
  box->setAccessibleName(name);
  connect(box, &QCheckBox::clicked, this, &StudyFields::edited);
  return box;
}

void StudyFields::take_text(QLineEdit& field) {
  if (!field.isModified()) return;
  field.setModified(false);
  Q_EMIT edited();
}

void StudyFields::add_variation_rows() {
  const QStringList names{tr("Against"), tr("Second"), tr("Third")};
  const QStringList values{tr("Values"), tr("Second values"), tr("Third values")};
  for (int i = 0; i < names.size(); ++i) {
    VariationRow& row = rows_.at(i) = {plain_label({}), make_choice(names[i]),
                                       make_field(values[i], tr("from:to"))};
    row.values->setToolTip(
        plain_tooltip(tr("1:100\tthe whole range\n1:100:5\twith a step\n0.01:10 points 40 log\n5, "
                         "10, 20\tjust these")));
    form_->addRow(row.label, row.name);
    form_->addRow(QString(), row.values);
    connect(row.name, &QComboBox::activated, this, [this, i] { choose_variation(i); });
    connect(row.values, &QLineEdit::editingFinished, this,
            [this, &row] { take_text(*row.values); });
  }
}

bool StudyFields::is_family(std::size_t row) const {
  return shown_.reads_state() || (shown_.kind == Study::Kind::Plot && row > 0);
}

void StudyFields::show_study(const Study& study) {
  const Model& model = document_.model();
  shown_ = study;
  kind_->setCurrentIndex(static_cast<int>(study.kind));
  subject_->clear();
  const auto offer = [this](const auto& items) {
    for (const auto& item : items) subject_->addItem(to_qt(spell_name(item.name)));
  };
  const bool is_search = study.kind >= Study::Kind::Minimize;
  if (study.reads_state()) {
    offer(model.places);
    offer(model.variables);
  } else {
    offer(model.measures);
    is_search ? offer(model.parameters) : subject_->addItem(all_measures());
  }
  const bool is_all = study.subjects.empty() && !study.reads_state() && !is_search;
  const QString subject = is_all ? all_measures() : to_qt(text_of(study.subjects));
  subject_->setCurrentIndex(subject_->findText(subject));
  show_in(*subject_->lineEdit(), subject.toStdString());
  for (std::size_t row = 0; row < rows_.size(); ++row) show_variation(row);
  show_in(*constraints_, text_of(study.constraints));
  show_in(*start_, text_of(study.start));
  show_in(*threshold_, study.threshold.text);
  show_in(*time_, study.time.text);
  show_in(*tolerance_, study.tolerance.text);
  show_in(*floor_, study.floor.text);
  show_in(*x_label_, study.x_label);
  show_in(*y_label_, study.y_label);
  log_x_->setChecked(study.log_x);
  log_y_->setChecked(study.log_y);
  simulate_->setChecked(!study.simulation.empty());
  engine_->setCurrentIndex(std::max(0, engine_->findData(to_qt(study.engine).toLower())));
  arrange();
}

void StudyFields::show_variation(std::size_t row) {
  QComboBox& name = *rows_[row].name;
  name.clear();
  name.addItem(row == 0 && shown_.kind == Study::Kind::Sensitivity ? tr("All parameters")
                                                                   : tr("Nothing"));
  for (const Definition& each : document_.model().parameters)
    name.addItem(to_qt(each.name), to_qt(each.name));
  if (shown_.kind < Study::Kind::Sensitivity) name.addItem(tr("Time"), "");
  rows_[row].values->clear();
  if (row >= shown_.variations.size()) return;
  const QString parameter = to_qt(shown_.variations[row].parameter);
  int index = 1;
  while (index < name.count() && name.itemData(index).toString() != parameter) ++index;
  if (index == name.count()) name.addItem(parameter.isEmpty() ? tr("Time") : parameter, parameter);
  name.setCurrentIndex(index);
  show_in(*rows_[row].values, text_of(shown_.variations[row]));
}

void StudyFields::arrange() {
  using Kind = Study::Kind;
  const Kind kind = shown_.kind;
  const bool is_search = kind >= Kind::Minimize;
  QStringList labels{tr("Against"), tr("For each"), tr("and each")};
  if (kind == Kind::Map) labels = {tr("Across"), tr("Upwards"), {}};
  if (shown_.reads_state()) labels = {tr("For each"), tr("and each"), tr("and each")};
  if (kind >= Kind::Sensitivity)
    labels = {is_search ? tr("Vary") : tr("Move"), tr("and"), tr("and")};
  subject_label_->setText(shown_.reads_state() ? tr("Of")
                                               : (is_search ? tr("Objective") : tr("Measure")));
  bool is_offered = true;
  bool varies_time = false;
  for (int i = 0; i < labels.size(); ++i) {
    const VariationRow& row = rows_.at(i);
    const bool is_chosen = row.name->currentIndex() > 0;
    row.label->setText(labels[i]);
    form_->setRowVisible(row.name, is_chosen || (is_offered && !labels[i].isEmpty()));
    form_->setRowVisible(row.values, is_chosen);
    is_offered = is_chosen;
    varies_time = varies_time || (is_chosen && row.name->currentData().toString().isEmpty());
  }
  const bool has_curves = kind == Kind::Plot || shown_.reads_state();
  form_->setRowVisible(constraints_, is_search);
  form_->setRowVisible(threshold_, kind < Kind::Sensitivity);
  form_->setRowVisible(simulate_, has_curves);
  form_->setRowVisible(time_, !varies_time);
  form_->setRowVisible(x_label_, kind < Kind::Sensitivity);
  form_->setRowVisible(y_label_, !is_search);
  log_x_->setVisible(kind != Kind::Sensitivity);
  log_y_->setText(has_curves || is_search ? tr("Log y") : tr("Log values"));
}

void StudyFields::choose_kind() {
  const auto kind = static_cast<Study::Kind>(kind_->currentIndex());
  if (kind == shown_.kind) return;
  Study before;
  try {
    before = study();
  } catch (const UsageError&) {
    before = shown_;
  }
  show_study(adapted_study(document_.model(), before, kind));
  Q_EMIT edited();
}

void StudyFields::choose_variation(std::size_t row) {
  const QComboBox& name = *rows_[row].name;
  if (name.currentIndex() > 0) {
    const std::string parameter = name.currentData().toString().toStdString();
    show_in(*rows_[row].values,
            text_of(proposed_variation(document_.model(), parameter, is_family(row))));
    if (row == 0) x_label_->clear();
  }
  arrange();
  Q_EMIT edited();
}

Study StudyFields::study() const {
  Study study = shown_;
  const QString subject = subject_->currentText();
  study.subjects = read_formulas(subject == all_measures() ? "" : subject.toStdString());
  study.variations.clear();
  for (const VariationRow& row : rows_) {
    if (row.name->currentIndex() <= 0) continue;
    study.variations.push_back(read_variation(row.name->currentData().toString().toStdString(),
                                              row.values->text().toStdString()));
  }
  for (std::size_t i = rows_.size(); i < shown_.variations.size(); ++i)
    study.variations.push_back(shown_.variations[i]);
  study.constraints = read_formulas(constraints_->text().toStdString());
  study.start = read_assignments(start_->text().toStdString());
  study.threshold = formula_in(*threshold_);
  study.time = time_->isHidden() ? Formula() : formula_in(*time_);
  study.tolerance = formula_in(*tolerance_);
  study.floor = formula_in(*floor_);
  study.x_label = x_label_->text().toStdString();
  study.y_label = y_label_->text().toStdString();
  study.log_x = log_x_->isChecked();
  study.log_y = log_y_->isChecked();
  if (simulate_->isChecked() == study.simulation.empty())
    study.simulation = Formula(simulate_->isChecked() ? "0.05" : "");
  const std::string engine = engine_->currentData().toString().toStdString();
  if (!same_keyword(engine, study.engine)) study.engine = engine;
  return study;
}

}  // namespace sojourn
