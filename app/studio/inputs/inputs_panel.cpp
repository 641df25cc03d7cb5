#include "app/studio/inputs/inputs_panel.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/engines/engine.h"
#include "solver/study/sweep.h"

namespace sojourn {

QString engine_title(const std::string& engine) {
  if (engine == "auto") return QObject::tr("Automatic");
  if (engine == "sim") return QObject::tr("Simulation");
  return to_qt(engine).toUpper();
}

InputsPanel::InputsPanel(const Document& document, QWidget* parent)
    : QWidget(parent),
      parameters_(new ParameterTable(document)),
      when_(make_choice(tr("When"))),
      time_(make_field(tr("Time"), {})),
      start_(make_field(tr("Start"), tr("initial state"))),
      engine_(make_choice(tr("Engine"))),
      tolerance_(make_field(tr("Tolerance"), number_text(SolveOptions::kNumericalTolerance))) {
  auto* form = new QGridLayout;
  for (QWidget* field :
       std::initializer_list<QWidget*>{when_, time_, start_, engine_, tolerance_}) {
    const int row = form->count() / 2;
    form->addWidget(plain_label(field->accessibleName()), row, 0);
    form->addWidget(field, row, 1);
  }
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 10, 12, 12);
  column->addWidget(parameters_, 1);
  column->addSpacing(10);
  column->addWidget(plain_label(tr("Analysis"), LabelRole::Heading));
  column->addLayout(form);
  set_up_fields();

  connect(parameters_, &ParameterTable::changed, this, &InputsPanel::changed);
  for (const QComboBox* choice : {when_, engine_}) {
    connect(choice, &QComboBox::currentIndexChanged, this, &InputsPanel::changed);
  }
  for (const QLineEdit* field : {time_, start_, tolerance_}) {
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
  Request request;
  request.set = parameters_->settings();
  request.explore.start = start();
  request.solve.engine = engine_->currentData().toString().toStdString();
  if (time_->isEnabled()) request.times = {parse_number(time_->text(), tr("The time"))};
  if (!tolerance_->text().trimmed().isEmpty()) {
    request.solve.tolerance = parse_number(tolerance_->text(), tr("The tolerance"));
  }
  return request;
}

}  // namespace sojourn
