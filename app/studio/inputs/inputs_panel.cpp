#include "app/studio/inputs/inputs_panel.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/widgets/parts.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "solver/engines/engine.h"
#include "solver/study/sweep.h"

namespace sojourn {

QString engine_title(const std::string& engine) {
  if (engine == "auto") return QObject::tr("Automatic");
  if (engine == "sim") return QObject::tr("Simulation");
  return to_qt(engine).toUpper();
}

InputsPanel::InputsPanel(const Document& document, ParameterTable& parameters, QWidget* parent)
    : QWidget(parent),
      document_(document),
      parameters_(&parameters),
      when_(make_choice(tr("When"))),
      time_(make_field(tr("Time"), {})),
      start_(make_field(tr("Start"), tr("initial state"))),
      engine_(make_choice(tr("Engine"))),
      tolerance_(make_field(tr("Tolerance"), number_text(SolveOptions::kNumericalTolerance))),
      phases_(make_field(tr("Phases"), tr("off"))) {
  auto* form = new QGridLayout(this);
  form->setContentsMargins({});
  const auto place = [form](QWidget* field, int row, int column, int span) {
    form->addWidget(plain_label(field->accessibleName()), row, column);
    form->addWidget(field, row, column + 1, 1, span);
  };
  place(when_, 0, 0, 1);
  place(time_, 0, 2, 1);
  place(engine_, 1, 0, 1);
  place(tolerance_, 1, 2, 1);
  place(start_, 2, 0, 1);
  place(phases_, 2, 2, 1);
  form->setColumnStretch(1, 3);
  form->setColumnStretch(3, 2);
  set_up_fields();

  connect(parameters_, &ParameterTable::changed, this, &InputsPanel::changed);
  for (const QComboBox* choice : {when_, engine_}) {
    connect(choice, &QComboBox::currentIndexChanged, this, &InputsPanel::changed);
  }
  for (const QLineEdit* field : {time_, start_, tolerance_, phases_}) {
    connect(field, &QLineEdit::textChanged, this, &InputsPanel::changed);
  }
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry) Q_EMIT changed();
  });
}

void InputsPanel::set_up_fields() {
  when_->addItems({tr("Steady state"), tr("At a time")});
  time_->setText("10");
  time_->setEnabled(false);
  connect(when_, &QComboBox::currentIndexChanged, time_,
          [this](int index) { time_->setEnabled(index == 1); });

  start_->setToolTip(plain_tooltip(
      tr("Changes to the initial state:\n    Queue=3, Free=7\n"
         "or a distribution, with weights:\n    0.9: Queue=0; 0.1: Queue=5, BurstyMode")));
  tolerance_->setToolTip(tr("The relative error wanted in every measure"));
  phases_->setToolTip(plain_tooltip(
      tr("Replaces each GEN that is not of phase type by a fit with at most so many phases, so "
         "that a numerical engine applies. The errors shown exclude the fit's own.")));

  engine_->addItem(engine_title("auto"), "auto");
  for (const std::string& name : engine_names()) engine_->addItem(engine_title(name), to_qt(name));
  connect(engine_, &QComboBox::currentIndexChanged, tolerance_, [this] {
    tolerance_->setPlaceholderText(number_text(engine_->currentData() == "sim"
                                                   ? SolveOptions::kSimulationTolerance
                                                   : SolveOptions::kNumericalTolerance));
  });
}

std::vector<Start> InputsPanel::start() const {
  std::vector<Start> parts;
  for (const QString& part : start_->text().split(';')) {
    if (!part.trimmed().isEmpty()) parts.push_back(parse_start(part.trimmed().toStdString()));
  }
  return parts;
}

Request InputsPanel::request() const {
  parameters_->finish_editing();
  return current_request();
}

Request InputsPanel::current_request() const {
  if (has_draft(document_.model())) {
    throw UsageError(tr("the model's text has errors").toStdString());
  }
  Request request;
  request.set = parameters_->settings();
  request.explore.start = start();
  request.solve.engine = engine_->currentData().toString().toStdString();
  if (time_->isEnabled()) request.times = {parse_number(time_->text(), tr("The time"))};
  if (!tolerance_->text().trimmed().isEmpty()) {
    request.solve.tolerance = parse_number(tolerance_->text(), tr("The tolerance"));
  }
  if (const QString text = phases_->text().trimmed(); !text.isEmpty()) {
    constexpr unsigned kMostPhases = 1000;
    bool is_whole = false;
    request.solve.fitted_phases = text.toUInt(&is_whole);
    if (!is_whole || request.solve.fitted_phases > kMostPhases)
      throw UsageError(
          tr("Phases must be a whole number up to %1.").arg(kMostPhases).toStdString());
  }
  return request;
}

}  // namespace sojourn
