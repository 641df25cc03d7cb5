#include "app/studio/traffic/traffic_page.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QSplitter>

#include "app/studio/traffic/chart_view.h"
#include "app/studio/traffic/fit_panel.h"
#include "app/studio/traffic/forms.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "importers/formats.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/net.h"

namespace sojourn {

TrafficPage::TrafficPage(DocumentSource source)
    : source_(std::move(source)),
      reading_form_(new ReadingForm),
      description_form_(new DescriptionForm),
      fit_form_(new FitForm),
      reading_(plain_label({}, LabelRole::Muted)),
      banner_(new Banner(tr("Trace message"))),
      fit_button_(make_button(tr("Fit"), "solve", Emphasis::Primary)),
      charts_(new ChartView),
      fits_(new FitPanel) {
  auto* middle = new QWidget;
  auto* notices = new QVBoxLayout;
  notices->setContentsMargins(9, 0, 9, 6);
  notices->addWidget(banner_);
  notices->addWidget(new JobBar(describing_));
  auto* column = new QVBoxLayout(middle);
  column->setContentsMargins({});
  column->addWidget(charts_, 1);
  column->addLayout(notices);
  auto* columns = new QSplitter;
  columns->setHandleWidth(1);
  columns->setChildrenCollapsible(false);
  for (QWidget* part : std::initializer_list<QWidget*>{make_controls(), middle, fits_})
    columns->addWidget(part);
  columns->setStretchFactor(1, 1);
  columns->setSizes({260, 450, 570});
  auto* whole = new QHBoxLayout(this);
  whole->setContentsMargins({});
  whole->addWidget(columns);

  redraw_.setSingleShot(true);
  redraw_.setInterval(200);
  connect(&redraw_, &QTimer::timeout, this, &TrafficPage::show_charts);
  connect(reading_form_, &ReadingForm::changed, this, &TrafficPage::read);
  connect(description_form_, &DescriptionForm::changed, this, [this] {
    descriptions_.clear();
    banner_->clear();
    describe();
  });
  connect(fits_, &FitPanel::choice_changed, this, &TrafficPage::describe);
  connect(fits_, &FitPanel::choice_changed, this, &TrafficPage::keep_fit);
  connect(fits_, &FitPanel::saved, this, &TrafficPage::keep_fit);
  connect(fit_form_, &FitForm::submitted, this, &TrafficPage::fit);
  connect(fit_button_, &QPushButton::clicked, this, &TrafficPage::fit);
  for (Job* job : {&describing_, &fitting_}) {
    connect(job, &Job::failed, this, [this](const Failure& failure) {
      banner_->show_message(Tone::Error, failure.message);
    });
    connect(job, &Job::cancelled, this,
            [this] { banner_->show_message(Tone::Info, tr("Cancelled.")); });
  }
  connect(&fitting_, &Job::succeeded, this, &TrafficPage::show_charts);
  read();
}

bool TrafficPage::has_unsaved_work() {
  return fits_->has_unsaved_fits();
}

QString TrafficPage::unsaved_work() const {
  return tr("%1 has a fit that is not saved.").arg(source_.title());
}

void TrafficPage::save_work(const std::function<void()>& then) {
  fits_->save_fit(then);
}

void TrafficPage::give_up_work() {
  fitting_.cancel();
  fits_->disconnect(this);
  recovery_.discard();
}

void TrafficPage::keep_fit() {
  if (!fits_->has_unsaved_fits()) return recovery_.discard();
  const traffic::Fit* fit = fits_->chosen();
  if (fit == nullptr) return;
  try {
    recovery_.write({{{}, {}, tr("Fit of %1").arg(source_.title())},
                     write_model(traffic::queue_for(fit->source)),
                     {}});
  } catch (const std::runtime_error& error) {
    banner_->show_message(Tone::Warning,
                          tr("The fit would be lost in a crash: %1").arg(to_qt(error.what())));
  }
}

QWidget* TrafficPage::make_controls() {
  reading_->setAccessibleName(tr("Reading"));
  reading_->setWordWrap(true);
  reading_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* controls = new QWidget;
  auto* column = new QVBoxLayout(controls);
  const auto add_section = [&](const QString& title, std::initializer_list<QWidget*> parts) {
    column->addWidget(plain_label(title, LabelRole::Heading));
    for (QWidget* part : parts) column->addWidget(part);
    column->addSpacing(10);
  };
  add_section(tr("Trace"), {reading_, reading_form_});
  add_section(tr("Fit"), {fit_form_, fit_button_, new JobBar(fitting_)});
  add_section(tr("Charts"), {description_form_});
  column->addStretch();
  auto* scroll = new QScrollArea;
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setWidgetResizable(true);
  scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scroll->setMinimumWidth(260);
  scroll->setWidget(controls);
  return scroll;
}

void TrafficPage::read() {
  fitting_.cancel();
  take(nullptr);
  describing_.start([this, file = native_path(source_.file),
                     chosen = reading_form_->options()](const Job::Context& context) {
    TraceOptions options = chosen;
    options.poll = [&] { context.control.report({"Reading the trace", {}}); };
    auto loaded = std::make_shared<const LoadedTrace>(load_trace(file, options));
    context.post([this, loaded] { take(loaded); });
  });
}

void TrafficPage::take(std::shared_ptr<const LoadedTrace> loaded) {
  loaded_ = std::move(loaded);
  descriptions_.clear();
  curves_ = {};
  banner_->clear();
  reading_->clear();
  fit_button_->setEnabled(loaded_ != nullptr);
  if (loaded_) {
    reading_->setText(
        tr("%1 packets: %2.").arg(loaded_->trace.packets()).arg(to_qt(loaded_->reading)));
    reading_form_->follow(*loaded_);
    fit_form_->follow(loaded_->trace);
    QStringList warnings;
    for (const std::string& warning : loaded_->warnings)
      warnings << to_qt(traffic::as_sentence(warning));
    if (!warnings.isEmpty()) banner_->show_message(Tone::Warning, warnings.join('\n'));
  }
  fits_->follow(loaded_);
}

void TrafficPage::describe() {
  descriptions_.resize(std::min<std::size_t>(descriptions_.size(), 1));
  fits_->show_descriptions(descriptions_);
  show_charts();
  if (!loaded_) return;
  traffic::DescriptionOptions options;
  try {
    options = description_form_->options();
  } catch (const UsageError& error) {
    banner_->show_message(Tone::Error, to_qt(error.what()));
  }
  const traffic::Fit* fit = fits_->chosen();
  describing_.start([this, loaded = loaded_, known = descriptions_, options,
                     source = fit == nullptr ? std::nullopt : std::optional(fit->source)](
                        const Job::Context& context) {
    std::vector<traffic::Description> all = known;
    if (all.empty())
      all.push_back(traffic::describe_trace(loaded->trace, options, context.control));
    if (source)
      all.push_back(
          traffic::describe_model(*source, loaded->trace, all[0], options, context.control));
    context.post([this, all] {
      descriptions_ = all;
      fits_->show_descriptions(all);
      show_charts();
    });
  });
}

void TrafficPage::fit() {
  if (!loaded_) return;
  std::vector<traffic::FitRequest> requests;
  try {
    requests = fit_form_->requests();
  } catch (const UsageError& error) {
    return banner_->show_message(Tone::Error, to_qt(error.what()));
  }
  if (banner_->tone() != Tone::Warning) banner_->clear();
  fitting_.start([this, loaded = loaded_, requests](const Job::Context& context) {
    for (const traffic::FitRequest& request : requests) {
      context.post([this] { curves_ = {}; });
      const traffic::Fit fit = traffic::fit_trace(
          loaded->trace, request, context.control,
          [&](const traffic::FitStep& step) { context.post([this, step] { follow(step); }); });
      context.post(
          [this, fit, competes = &request != requests.data()] { fits_->add(fit, competes); });
    }
  });
  curves_ = {};
  show_charts();
  if (requests.front().kind < traffic::FitKind::Poisson) charts_->choose("likelihood");
}

void TrafficPage::follow(const traffic::FitStep& step) {
  Figure::Series& curve = curves_.at(step.is_search ? 1 : 0)[step.start];
  curve.colour = static_cast<unsigned>(step.start);
  curve.samples.push_back({static_cast<double>(curve.samples.size() + 1), step.per_packet});
  if (!redraw_.isActive()) redraw_.start();
}

void TrafficPage::show_charts() {
  std::vector<traffic::Chart> charts;
  if (!descriptions_.empty()) charts = traffic::charts_of(descriptions_);
  traffic::Chart likelihood{"likelihood", tr("Likelihood").toStdString(), {}};
  for (const int stage : {1, 0}) {
    if (curves_.at(stage).empty() && !(stage == 1 && fitting_.running())) continue;
    Figure& figure = likelihood.figures.emplace_back();
    figure.x_title =
        (stage == 1 ? tr("Iteration, from each start") : tr("Iteration, on the whole trace"))
            .toStdString();
    figure.y_title = tr("Log-likelihood a packet").toStdString();
    for (const auto& entry : curves_.at(stage)) figure.series.push_back(entry.second);
  }
  if (!likelihood.figures.empty()) charts.push_back(std::move(likelihood));
  if (traffic::Chart orders = traffic::bic_chart(fits_->fits()); !orders.figures.empty())
    charts.push_back(std::move(orders));
  charts_->show_charts(std::move(charts));
}

}  // namespace sojourn
