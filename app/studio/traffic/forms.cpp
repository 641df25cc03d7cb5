#include "app/studio/traffic/forms.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QRegularExpression>
#include <cmath>

#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/expression/diagnostic.h"
#include "solver/traffic/fit_text.h"

namespace sojourn {
namespace {

QFormLayout* make_traffic_form(QWidget* owner) {
  auto* form = new QFormLayout(owner);
  form->setContentsMargins({});
  form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
  return form;
}

/// Labels are equally wide in all forms, so that their fields line up.
void add_labelled(QFormLayout& form, QWidget* field) {
  form.addRow(field->accessibleName(), field);
  form.labelForField(field)->setMinimumWidth(
      field->fontMetrics().horizontalAdvance("Length column") + 4);
}

QComboBox* add_choice_row(QFormLayout& form, const QString& label, const QStringList& items) {
  QComboBox* choice = make_choice(label);
  choice->addItems(items);
  add_labelled(form, choice);
  return choice;
}

QString typed_or_usual(const QLineEdit& field) {
  return field.text().trimmed().isEmpty() ? field.placeholderText() : field.text().trimmed();
}

[[noreturn]] void refuse_field(const QLineEdit& field, const QString& wanted) {
  throw UsageError(QObject::tr("%1 must be %2.").arg(field.accessibleName(), wanted).toStdString());
}

}  // namespace

std::vector<double> numbers_in(const QLineEdit& field) {
  std::vector<double> numbers;
  // A comma between digits is a decimal comma.
  for (QString word : field.text().split(QRegularExpression("(,?\\s|;)+"), Qt::SkipEmptyParts)) {
    for (const QString& part :
         word.contains('.') ? word.split(',') : QStringList{word.replace(',', '.')}) {
      numbers.push_back(part.toDouble());
      if (!(numbers.back() > 0 && std::isfinite(numbers.back())))
        refuse_field(field, QObject::tr("positive numbers"));
    }
  }
  return numbers;
}

std::size_t count_in(const QLineEdit& field, double least, double most) {
  bool is_number = false;
  const double value = typed_or_usual(field).toDouble(&is_number);
  if (!is_number || !(value >= least && value <= most) || value != std::floor(value))
    refuse_field(
        field,
        QObject::tr("a whole number from %1 to %2").arg(number_text(least), number_text(most)));
  return static_cast<std::size_t>(value);
}

QLineEdit* add_text_row(QFormLayout& form, const QString& label, const QString& placeholder) {
  QLineEdit* field = make_field(label, placeholder);
  add_labelled(form, field);
  return field;
}

ReadingForm::ReadingForm()
    : form_(make_traffic_form(this)),
      member_(add_choice_row(*form_, tr("File"), {})),
      times_(add_choice_row(*form_, tr("Times"), {tr("Automatic"), tr("Gaps"), tr("Timestamps")})),
      unit_(
          add_choice_row(*form_, tr("Unit"), {tr("Automatic"), "s", "ms", "µs", "ns", "min", "h"})),
      time_column_(add_choice_row(*form_, tr("Time column"), {tr("Automatic"), "1", "2", "3"})),
      length_column_(add_choice_row(*form_, tr("Length column"),
                                    {tr("Automatic"), tr("None"), "1", "2", "3"})),
      decimal_(
          add_choice_row(*form_, tr("Decimal mark"), {tr("Automatic"), tr("Point"), tr("Comma")})) {
  form_->setRowVisible(member_, false);
  for (QComboBox* choice : findChildren<QComboBox*>())
    connect(choice, &QComboBox::currentIndexChanged, this, &ReadingForm::changed);
}

TraceOptions ReadingForm::options() const {
  TraceOptions options;
  if (times_->currentIndex() > 0)
    options.times = static_cast<TimeReading>(times_->currentIndex() - 1);
  options.unit = time_unit(unit_->currentText().toStdString());
  if (const int column = time_column_->currentIndex(); column > 0)
    options.time_column = std::to_string(column);
  if (const int column = length_column_->currentIndex() - 1; column >= 0)
    options.length_column = column == 0 ? "none" : std::to_string(column);
  if (decimal_->currentIndex() > 0)
    options.decimal_mark = decimal_->currentIndex() == 1 ? '.' : ',';
  options.member = member_->currentText().toStdString();
  return options;
}

void ReadingForm::follow(const LoadedTrace& loaded) {
  const QSignalBlocker quiet(this);
  if (member_->count() == 0 && loaded.members.size() > 1) {
    for (const std::string& name : loaded.members) member_->addItem(to_qt(name));
    form_->setRowVisible(member_, true);
  }
  for (QComboBox* choice : {time_column_, length_column_}) {
    const int chosen = choice->currentIndex();
    while (choice->count() > (choice == time_column_ ? 1 : 2))
      choice->removeItem(choice->count() - 1);
    for (std::size_t k = 0; k < loaded.columns.size(); ++k)
      choice->addItem(
          QString("%1  %2").arg(k + 1).arg(shortened(to_qt(loaded.columns[k]), 40)).trimmed());
    choice->setCurrentIndex(chosen < choice->count() ? chosen : 0);
  }
  for (QComboBox* choice : {times_, unit_, time_column_, decimal_})
    form_->setRowVisible(choice, loaded.format == "text");
}

DescriptionForm::DescriptionForm() {
  QFormLayout* form = make_traffic_form(this);
  windows_ = add_text_row(*form, tr("Time scales"), tr("Automatic"));
  windows_->setToolTip(tr("The windows, in seconds, over which the data rate is averaged"));
  loads_ = add_text_row(*form, tr("Loads"), "0.3, 0.6, 0.9");
  loads_->setToolTip(tr("Of the deterministic servers that the trace feeds"));
  overflow_ = add_text_row(*form, tr("Overflow"), "1e-6");
  overflow_->setToolTip(tr("The probability of overflow that the effective bandwidth allows"));
  for (QLineEdit* field : {windows_, loads_, overflow_}) {
    connect(field, &QLineEdit::editingFinished, this, [this, field] {
      if (!field->isModified()) return;
      field->setModified(false);
      Q_EMIT changed();
    });
  }
}

traffic::DescriptionOptions DescriptionForm::options() const {
  constexpr std::size_t kMostListed = 6;
  traffic::DescriptionOptions options;
  options.windows = numbers_in(*windows_);
  std::ranges::sort(options.windows);
  if (const auto loads = numbers_in(*loads_); !loads.empty()) options.loads = loads;
  if (std::max(options.windows.size(), options.loads.size()) > kMostListed)
    refuse_field(options.loads.size() > kMostListed ? *loads_ : *windows_,
                 tr("at most six numbers"));
  if (const auto overflow = numbers_in(*overflow_); !overflow.empty()) {
    if (overflow.size() > 1 || overflow[0] >= 1) refuse_field(*overflow_, tr("one number below 1"));
    options.overflow = overflow[0];
  }
  return options;
}

FitForm::FitForm()
    : form_(make_traffic_form(this)),
      kind_(add_choice_row(*form_, tr("Model"),
                           {tr("BMAP"), tr("MAP"), tr("MMPP"), tr("Poisson"), tr("Hyper-Erlang"),
                            tr("Hyperexponential"), tr("Weibull tail"), tr("Pareto tail")})),
      states_(add_text_row(*form_, tr("States"), "3")),
      phases_(add_text_row(*form_, tr("Phases"), "5")),
      sizes_(add_text_row(*form_, tr("Sizes"), "3")),
      seed_(add_text_row(*form_, tr("Seed"), "1")),
      law_(add_text_row(*form_, tr("Shape, scale"), tr("From the trace"))),
      erlang_(add_text_row(*form_, tr("Erlang phases"), "20")) {
  for (QLineEdit* field : {states_, phases_})
    field->setToolTip(tr("One number, or several such as 2:5 to compare them by BIC"));
  sizes_->setToolTip(tr("The classes into which the packet lengths are put"));
  erlang_->setToolTip(tr("They stand for the Pareto distribution's minimum"));
  for (QLineEdit* field : findChildren<QLineEdit*>())
    connect(field, &QLineEdit::returnPressed, this, &FitForm::submitted);
  connect(kind_, &QComboBox::currentIndexChanged, this, &FitForm::show_fields);
  show_fields();
}

void FitForm::show_fields() {
  using traffic::FitKind;
  const auto kind = static_cast<FitKind>(kind_->currentIndex());
  form_->setRowVisible(states_, kind < FitKind::Poisson);
  form_->setRowVisible(seed_, kind < FitKind::Poisson);
  form_->setRowVisible(phases_, kind > FitKind::Poisson);
  form_->setRowVisible(sizes_, kind == FitKind::Bmap);
  form_->setRowVisible(law_, kind >= FitKind::WeibullTail);
  form_->setRowVisible(erlang_, kind == FitKind::ParetoTail);
}

void FitForm::follow(const Trace& trace) {
  if (trace.lengths.empty() && kind_->currentIndex() == 0) kind_->setCurrentIndex(1);
}

std::vector<traffic::FitRequest> FitForm::requests() const {
  using traffic::FitKind;
  traffic::FitRequest request;
  request.kind = static_cast<FitKind>(kind_->currentIndex());
  if (request.kind == FitKind::Poisson) return {request};
  if (!sizes_->isHidden()) request.batches = count_in(*sizes_, 1, traffic::kMaxClasses);
  if (!seed_->isHidden()) request.seed = count_in(*seed_, 0, 1e9);
  if (!erlang_->isHidden())
    request.tail.erlang_phases = count_in(*erlang_, 1, traffic::kMaxErlangPhases);
  if (const auto law = law_->isHidden() ? traffic::Vector() : numbers_in(*law_); !law.empty()) {
    if (law.size() != 2) refuse_field(*law_, tr("two numbers, such as 1.5, 60"));
    request.law = {request.kind == FitKind::ParetoTail ? Distribution::Family::Pareto
                                                       : Distribution::Family::Weibull,
                   law};
  }
  const QLineEdit& orders = states_->isHidden() ? *phases_ : *states_;
  std::vector<traffic::FitRequest> all;
  for (const std::size_t order :
       traffic::parse_orders(typed_or_usual(orders).toStdString(), request.kind)) {
    request.order = order;
    all.push_back(request);
  }
  return all;
}

}  // namespace sojourn
