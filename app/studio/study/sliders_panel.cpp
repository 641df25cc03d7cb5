#include "app/studio/study/sliders_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <algorithm>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/panels/comments.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/results/results_table.h"
#include "app/studio/study/slider_row.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "solver/study/study_memory.h"
#include "solver/study/study_numbers.h"

namespace sojourn {

SlidersPanel::SlidersPanel(Document& document, const InputsPanel& inputs, QWidget* parent)
    : QWidget(parent),
      document_(document),
      inputs_(inputs),
      memory_(std::make_shared<StudyMemory>()),
      list_(new QVBoxLayout),
      hint_(plain_label({}, LabelRole::Muted)),
      reset_(make_button(tr("Reset"), "reload")),
      table_(new ResultsTable),
      caption_(plain_label({}, LabelRole::Muted)),
      banner_(new Banner(tr("Sliders message"))),
      job_([this] { solve(); }, this) {
  reset_->setAccessibleName(tr("Reset sliders"));
  reset_->setToolTip(tr("Go back to the model's own values"));
  hint_->setWordWrap(true);
  caption_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  caption_->setAlignment(Qt::AlignRight);
  auto* content = new QWidget;
  content->setLayout(list_);
  list_->setContentsMargins(0, 0, 4, 0);
  list_->setSpacing(12);
  list_->addWidget(hint_);
  list_->addStretch(1);
  auto* scroll = new QScrollArea;
  scroll->setWidget(content);
  scroll->setWidgetResizable(true);
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setFocusPolicy(Qt::NoFocus);
  scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("What if"), LabelRole::Heading), 1);
  heading->addWidget(reset_);
  auto* results_heading = new QHBoxLayout;
  results_heading->addWidget(plain_label(tr("At these values"), LabelRole::Heading));
  results_heading->addWidget(caption_, 1);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 10, 12, 12);
  column->addLayout(heading);
  column->addWidget(scroll, 1);
  column->addWidget(banner_);
  column->addLayout(results_heading);
  column->addWidget(table_);

  slow_.setSingleShot(true);
  slow_.setInterval(300);
  connect(&slow_, &QTimer::timeout, this, [this] {
    table_->mark_stale();
    caption_->setText(tr("Solving…"));
  });
  connect(reset_, &QPushButton::clicked, this, [this] { inputs_.parameters().set_all({}); });
  connect(&inputs.parameters(), &ParameterTable::changed, this, &SlidersPanel::show_values);
  connect(&document, &Document::changed, this, [this] {
    if (isVisible()) list_parameters();
  });
  connect(&inputs, &InputsPanel::changed, this, [this] {
    is_out_of_date_ = true;
    isVisible() ? job_.renew() : job_.stop();
  });
  connect(&job_, &Job::failed, this,
          [this](const Failure& failure) { show_fault(failure_text(failure)); });
  connect(&job_, &Job::succeeded, &job_, &LiveJob::go_on);
  connect(&job_, &Job::cancelled, this, [this] {
    slow_.stop();
    is_out_of_date_ = true;
    table_->mark_stale();
    caption_->setText(tr("Cancelled"));
  });
}

void SlidersPanel::showEvent(QShowEvent* /*event*/) {
  list_parameters();
  if (!is_out_of_date_) return;
  table_->show_measures(document_.model().measures);
  job_.renew();
}

void SlidersPanel::mark_varied(std::vector<std::string> names) {
  varied_ = std::move(names);
  show_values();
}

void SlidersPanel::list_parameters() {
  constexpr std::size_t kMostSliders = 300;
  const Model& model = document_.model();
  std::vector<SliderRange> ranges = slider_ranges(model);
  // Those that were given a range are the ones that are meant to be moved.
  std::stable_partition(ranges.begin(), ranges.end(), [&](const SliderRange& range) {
    return std::ranges::count(model.sliders, range.parameter, &Slider::parameter) > 0;
  });
  const bool is_cut = ranges.size() > kMostSliders;
  if (is_cut) ranges.resize(kMostSliders);
  if (!std::ranges::equal(ranges, rows_, {}, &SliderRange::parameter, &SliderRow::name)) {
    for (SliderRow* row : std::exchange(rows_, {})) {
      row->hide();
      row->deleteLater();
    }
    for (const SliderRange& range : ranges) {
      auto* row =
          rows_.emplace_back(new SliderRow(document_, inputs_.parameters(), range.parameter));
      list_->insertWidget(list_->count() - 2, row);
      row->show();
      connect(row, &SliderRow::refused, this,
              [this](const QString& fault) { banner_->show_message(Tone::Error, fault); });
    }
  }
  const TrailingComments comments(model);
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    rows_[i]->set_range(ranges[i]);
    const auto defined = std::ranges::find(model.parameters, rows_[i]->name(), &Definition::name);
    rows_[i]->show_meaning(defined == model.parameters.end() ? QString()
                                                             : comments.on(defined->origin));
  }
  hint_->setVisible(ranges.empty() || is_cut);
  if (is_cut) {
    hint_->setText(tr("The other parameters are set in the table beside the drawing."));
  } else {
    hint_->setText(model.parameters.empty()
                       ? tr("Each parameter gets a slider here. Add one beside the drawing, and "
                            "use it in a rate or a marking.")
                       : tr("A parameter is faulty; see the list of problems."));
  }
  show_values();
}

void SlidersPanel::show_values() {
  const Settings overrides = inputs_.parameters().settings();
  reset_->setEnabled(!overrides.empty());
  if (rows_.empty()) return;
  Settings values = inputs_.parameters().values();
  if (values.empty()) values = overrides;
  const std::vector<Definition>& parameters = document_.model().parameters;
  for (SliderRow* row : rows_) {
    const auto value = std::ranges::find(values, row->name(), &Setting::name);
    const auto defined = std::ranges::find(parameters, row->name(), &Definition::name);
    if (defined == parameters.end()) continue;
    const bool is_overridden = std::ranges::count(overrides, row->name(), &Setting::name) > 0;
    row->show_value(value == values.end() ? std::nullopt : std::optional(value->value),
                    is_overridden);
    const QString formula = to_qt(defined->value.text).simplified();
    bool is_number = false;
    formula.toDouble(&is_number);
    if (std::ranges::count(varied_, row->name()) > 0) {
      row->show_remark(tr("varied in the study"));
    } else if (is_overridden) {
      row->show_remark(formula.isEmpty() ? QString() : tr("in the model %1").arg(formula));
    } else {
      row->show_remark(is_number || formula.isEmpty() ? QString() : "= " + formula);
    }
  }
}

void SlidersPanel::solve() {
  is_out_of_date_ = false;
  try {
    job_.start([this, memory = memory_, model = document_.snapshot(),
                request = inputs_.current_request()](const Job::Context& context) {
      Plan plan;
      plan.model = bare_model(*model);
      plan.request = request;
      memory->run(
          plan,
          [&](std::size_t /*index*/, const std::shared_ptr<const SweepPoint>& point) {
            context.post([this, point] { show_point(*point); });
          },
          context.control);
    });
    if (!slow_.isActive()) slow_.start();
  } catch (const UsageError& error) {
    job_.stop();
    show_fault(to_qt(error.what()));
  }
}

void SlidersPanel::show_point(const SweepPoint& point) {
  const QString failure = shortened(to_qt(point.failure).section('\n', 0, 0), 300);
  if (point.analysis.results.empty()) return show_fault(failure);
  slow_.stop();
  const Result& result = point.analysis.results.front();
  table_->show_result(result, std::nullopt);
  caption_->setText(
      (result.time ? tr("at time %1").arg(number_text(*result.time)) : tr("steady state")) + " · " +
      engine_title(result.engine));
  banner_->clear();
  if (!failure.isEmpty()) return banner_->show_message(Tone::Warning, failure);
  const auto accumulates = [](const std::string& warning) {
    return warning.find("accumulates over time") != std::string::npos;
  };
  if (std::ranges::any_of(point.analysis.warnings, accumulates)) {
    banner_->show_message(Tone::Info,
                          tr("A measure with A{} needs a time, which the Solution tab sets."));
  }
}

void SlidersPanel::show_fault(const QString& fault) {
  slow_.stop();
  table_->show_measures(document_.model().measures);
  caption_->clear();
  banner_->show_message(Tone::Error, tr("Not solved: %1").arg(fault));
}

}  // namespace sojourn
