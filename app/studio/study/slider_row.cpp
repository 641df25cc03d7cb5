#include "app/studio/study/slider_row.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QProxyStyle>
#include <QSlider>
#include <QToolButton>
#include <algorithm>
#include <cmath>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"
#include "solver/study/study_text.h"

namespace sojourn {
namespace {

/// Makes a click on the groove take the handle there.
class JumpingStyle : public QProxyStyle {
 public:
  JumpingStyle() : QProxyStyle("Fusion") {}

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* result) const override {
    return hint == SH_Slider_AbsoluteSetButtons
               ? static_cast<int>(Qt::LeftButton)
               : QProxyStyle::styleHint(hint, option, widget, result);
  }
};

void save_slider(Document& document, const Slider& slider) {
  static_cast<void>(range_of(slider, Scope(document.model(), {}, {})));
  if (document.is_locked()) throw ModelError({}, "the model cannot be edited while it is played");
  document.edit({QObject::tr("Set the slider's range"), Change::Geometry}, [&](Model& model) {
    auto found = std::ranges::find(model.sliders, slider.parameter, &Slider::parameter);
    Slider& kept = found == model.sliders.end() ? model.sliders.emplace_back() : *found;
    const Origin origin = kept.origin;
    kept = slider;
    kept.origin = origin;
  });
}

}  // namespace

SliderRow::SliderRow(Document& document, ParameterTable& parameters, const std::string& name)
    : document_(document),
      parameters_(parameters),
      range_{name},
      title_(plain_label(shortened(to_qt(name), 24))),
      remark_(elided_label(LabelRole::Muted)),
      meaning_(plain_label({}, LabelRole::Muted)),
      from_(plain_label({}, LabelRole::Muted)),
      to_(plain_label({}, LabelRole::Muted)),
      slider_(new QSlider(Qt::Horizontal)),
      field_(make_field(tr("%1 value").arg(to_qt(name)), {})) {
  slider_->setAccessibleName(tr("%1 slider").arg(to_qt(name)));
  auto* jumping = new JumpingStyle;
  jumping->setParent(this);
  slider_->setStyle(jumping);
  field_->setFixedWidth(fontMetrics().horizontalAdvance("0.0000000000") + 8);
  field_->setAlignment(Qt::AlignRight);
  meaning_->setAccessibleName(tr("%1 meaning").arg(to_qt(name)));
  meaning_->setWordWrap(true);
  meaning_->setMinimumWidth(1);
  from_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  for (QLabel* end : {from_, to_}) end->setMinimumWidth(fontMetrics().horizontalAdvance("0.000"));
  auto* more = new QToolButton;
  more->setAccessibleName(tr("%1 options").arg(to_qt(name)));
  more->setIcon(themed_icon("chevron"));
  more->setPopupMode(QToolButton::InstantPopup);
  auto* menu = new QMenu(more);
  menu->addAction(tr("Set the range…"), this, &SliderRow::ask_for_range);
  menu->addAction(tr("Back to the model's value"), this,
                  [this] { parameters_.set(range_.parameter, std::nullopt); });
  menu->addAction(tr("Keep this value in the model"), this, &SliderRow::keep_in_model);
  more->setMenu(menu);

  auto* above = new QHBoxLayout;
  above->addWidget(title_);
  above->addWidget(remark_, 1);
  above->addWidget(field_);
  above->addWidget(more);
  auto* below = new QHBoxLayout;
  below->addWidget(from_);
  below->addWidget(slider_, 1);
  below->addWidget(to_);
  above->setSpacing(6);
  below->setSpacing(6);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(1);
  column->addLayout(above);
  column->addWidget(meaning_);
  column->addLayout(below);

  connect(slider_, &QSlider::valueChanged, this,
          [this](int position) { parameters_.set(range_.parameter, value_at(position)); });
  connect(field_, &QLineEdit::editingFinished, this, &SliderRow::take_field);
}

double SliderRow::value_at(int position) const {
  return range_.value_at(static_cast<double>(position) / slider_->maximum());
}

void SliderRow::set_range(const SliderRange& range) {
  constexpr double kPositions = 400;
  range_ = range;
  const double steps = range.step > 0 && !range.logarithmic
                           ? std::round((range.to - range.from) / range.step)
                           : kPositions;
  const QSignalBlocker quiet(slider_);
  slider_->setRange(0, static_cast<int>(std::clamp(steps, 1.0, 100'000.0)));
  slider_->setPageStep(std::max(1, slider_->maximum() / 10));
  slider_->setSingleStep(range.step > 0 && !range.logarithmic ? 1 : 4);
  slider_->setToolTip(range.logarithmic ? tr("Logarithmic") : QString());
  from_->setText(QString::number(range.from, 'g', 5));
  to_->setText(QString::number(range.to, 'g', 5));
}

void SliderRow::show_meaning(const QString& meaning) {
  meaning_->setText(meaning);
  meaning_->setVisible(!meaning.isEmpty());
}

void SliderRow::show_value(std::optional<double> value, bool is_overridden) {
  value_ = value;
  QFont weight = font();
  weight.setBold(is_overridden);
  title_->setFont(weight);
  field_->setText(value ? QString::number(*value, 'g', is_overridden ? 10 : 7) : QString());
  field_->setCursorPosition(0);
  if (!value || value_at(slider_->value()) == *value) return;
  const QSignalBlocker quiet(slider_);
  slider_->setValue(qRound(range_.share_of(*value) * slider_->maximum()));
}

void SliderRow::show_remark(const QString& remark) {
  remark_->setText(remark);
  remark_->setToolTip(plain_tooltip(remark));
}

void SliderRow::take_field() {
  if (!field_->isModified()) return;
  field_->setModified(false);
  try {
    const QString text = field_->text().trimmed();
    parameters_.set(
        name(), text.isEmpty() ? std::nullopt : std::optional(parse_number(text, to_qt(name()))));
  } catch (const UsageError& error) {
    show_value(value_, title_->font().bold());
    Q_EMIT refused(to_qt(error.what()));
  }
}

void SliderRow::keep_in_model() {
  if (!value_) return;
  const bool is_kept =
      document_.edit({tr("Keep the value"), Change::Definitions}, [&](Model& model) {
        std::ranges::find(model.parameters, name(), &Definition::name)->value = formula_of(*value_);
      });
  if (is_kept) parameters_.set(name(), std::nullopt);
}

void SliderRow::ask_for_range() {
  auto* dialog = new QDialog(this);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(tr("The slider of %1").arg(shortened(to_qt(name()), 40)));
  auto* form = new QFormLayout(dialog);
  const auto add_field = [&](const QString& label, const QString& text, const QString& hint) {
    QLineEdit* field = make_field(label, hint);
    field->setText(text);
    form->addRow(label, field);
    return field;
  };
  const QLineEdit* from = add_field(tr("From"), number_text(range_.from), {});
  const QLineEdit* to = add_field(tr("To"), number_text(range_.to), {});
  const QLineEdit* step =
      add_field(tr("Step"), range_.step > 0 ? number_text(range_.step) : "", tr("none"));
  auto* logarithmic = new QCheckBox(tr("Logarithmic"));
  logarithmic->setAccessibleName(logarithmic->text());
  logarithmic->setChecked(range_.logarithmic);
  auto* fault = new Banner(tr("Range message"));
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  form->addRow({}, logarithmic);
  form->addRow(fault);
  form->addRow(buttons);
  connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
  connect(buttons, &QDialogButtonBox::accepted, dialog, [=, this] {
    const auto formula = [](const QLineEdit* field) {
      return Formula(field->text().trimmed().toStdString());
    };
    try {
      save_slider(
          document_,
          {name(), formula(from), formula(to), formula(step), logarithmic->isChecked(), {}});
      dialog->accept();
    } catch (const ModelError& error) {
      fault->show_message(Tone::Error, to_qt(error.diagnostics().front().message));
    }
  });
  dialog->open();
}

}  // namespace sojourn
