#include "app/studio/plot/plot_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <algorithm>
#include <cmath>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/study/sweep.h"

namespace sojourn {
namespace {

constexpr std::size_t kMaxPlotPoints = 10'000;

/// A range about a parameter's value. A whole number may have to stay one, so it gets whole steps.
QString range_about(double value) {
  if (value <= 0) return "0:1:0.1";
  const double step = value == std::floor(value) ? std::ceil(value / 10) : value / 10;
  const double last = std::max(2 * value, 5 * step);
  return QString("%1:%2:%1").arg(number_text(step), number_text(last));
}

QCheckBox* scale_box(const QString& name) {
  auto* box = new QCheckBox(name);
  box->setAccessibleName(name);
  return box;
}

}  // namespace

PlotForm::PlotForm(const Document& document, const ParameterTable& parameters, QWidget* parent)
    : QWidget(parent),
      document_(document),
      parameters_(parameters),
      measure_(make_choice(tr("Measure"))),
      against_(make_choice(tr("Against"))),
      values_(make_field(tr("Values"), tr("from:to:step"))),
      log_x_(scale_box(tr("Log x"))),
      log_y_(scale_box(tr("Log y"))) {
  values_->setToolTip(tr("A range from:to:step, or a list such as 1, 2, 5, 10:50:10"));
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins({});
  grid->addWidget(plain_label(tr("Measure")), 0, 0);
  grid->addWidget(measure_, 0, 1, 1, 2);
  grid->addWidget(log_y_, 0, 3);
  grid->addWidget(plain_label(tr("Against")), 1, 0);
  grid->addWidget(against_, 1, 1);
  grid->addWidget(values_, 1, 2);
  grid->addWidget(log_x_, 1, 3);
  grid->setColumnStretch(1, 2);
  grid->setColumnStretch(2, 3);
  list_names();
  propose_values();

  connect(measure_, &QComboBox::currentIndexChanged, this, &PlotForm::view_changed);
  connect(log_x_, &QCheckBox::toggled, this, &PlotForm::view_changed);
  connect(log_y_, &QCheckBox::toggled, this, &PlotForm::view_changed);
  connect(against_, &QComboBox::currentIndexChanged, this, [this] {
    propose_values();
    Q_EMIT abscissa_changed();
  });
  connect(values_, &QLineEdit::returnPressed, this, &PlotForm::submitted);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry) list_names();
  });
}

void PlotForm::suggest(const PlotSuggestion& suggestion) {
  measure_->setCurrentText(suggestion.measure);
  against_->setCurrentIndex(std::max(0, against_->findData(suggestion.parameter)));
  values_->setText(suggestion.values);
  log_y_->setChecked(suggestion.log_y);
}

Abscissa PlotForm::abscissa() const {
  Abscissa chosen{std::nullopt, parse_values(values_->text().toStdString())};
  if (chosen.values.size() > kMaxPlotPoints) {
    throw UsageError(tr("a plot has at most %1 points").arg(kMaxPlotPoints).toStdString());
  }
  if (const QVariant name = against_->currentData(); name.isValid()) {
    chosen.parameter = name.toString().toStdString();
  }
  return chosen;
}

CurveAxes PlotForm::axes() const {
  return {against_->currentText(), measure_->currentText(), log_x_->isChecked(),
          log_y_->isChecked()};
}

void PlotForm::list_names() {
  const CurveAxes before = axes();
  {
    const QSignalBlocker quiet_measure(measure_);
    const QSignalBlocker quiet_against(against_);
    measure_->clear();
    against_->clear();
    for (const Definition& measure : document_.model().measures) {
      measure_->addItem(to_qt(measure.name));
    }
    for (const Definition& parameter : document_.model().parameters) {
      against_->addItem(to_qt(parameter.name), to_qt(parameter.name));
    }
    against_->addItem(tr("Time"));
    measure_->setCurrentText(before.measure);
    against_->setCurrentText(before.x_title);
  }
  if (axes().x_title != before.x_title) Q_EMIT abscissa_changed();
}

void PlotForm::propose_values() {
  values_->setText("0:10:0.1");
  for (const Setting& parameter : parameters_.values()) {
    if (against_->currentData() == to_qt(parameter.name)) {
      values_->setText(range_about(parameter.value));
    }
  }
}

}  // namespace sojourn
