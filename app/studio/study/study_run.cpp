#include "app/studio/study/study_run.h"

#include <set>

#include "app/studio/inputs/inputs_panel.h"
#include "editor/theme/text.h"

namespace sojourn {

void StudyRun::start(std::shared_ptr<const Model> model, const Study& study,
                     const Request& request) {
  forget();
  study_ = study;
  job_.start([this, memory = memory_, model = std::move(model), study,
              request](const Job::Context& context) {
    if (study.kind >= Study::Kind::Minimize) {
      auto found = std::make_shared<Optimum>(optimize(*model, study, request, context.control));
      return context.post([this, found] { optimum_ = found; });
    }
    PlanOptions options;
    options.keeps_measures = true;
    options.most_points = 10'000;
    const auto plan =
        std::make_shared<const Plan>(plan_study(*model, study, request, options, context.control));
    context.post([this, plan] {
      plan_ = plan;
      results_.assign(plan->size(), nullptr);
    });
    const auto deliver = [&](std::size_t index, const std::shared_ptr<const SweepPoint>& point) {
      context.post([this, index, point] {
        results_[index] = point;
        Q_EMIT advanced();
      });
    };
    memory->run(*plan, deliver, context.control);
  });
}

void StudyRun::forget() {
  plan_.reset();
  results_.clear();
  optimum_.reset();
}

std::vector<Figure> StudyRun::figures() const {
  if (optimum_) return figures_of(*optimum_, study_);
  return plan_ ? figures_of(*plan_, results_) : std::vector<Figure>();
}

QString StudyRun::caption() const {
  if (!plan_) return {};
  std::set<std::string> engines;
  for (const auto& point : results_) {
    if (point && !point->analysis.results.empty())
      engines.insert(point->analysis.results[0].engine);
  }
  const std::vector<double>& times = plan_->request.times;
  QStringList facts;
  if (times.size() <= 1)
    facts << (times.empty() ? tr("steady state") : tr("at time %1").arg(number_text(times[0])));
  if (!plan_->request.explore.start.empty()) facts << tr("from a given start");
  for (const std::string& engine : engines) facts << engine_title(engine);
  return facts.join(" · ");
}

QStringList StudyRun::warnings() const {
  std::set<std::string> all;
  for (const auto& point : results_) {
    if (point) all.insert(point->analysis.warnings.begin(), point->analysis.warnings.end());
  }
  if (optimum_) {
    all.insert(optimum_->warnings.begin(), optimum_->warnings.end());
    all.insert(optimum_->point.analysis.warnings.begin(), optimum_->point.analysis.warnings.end());
  }
  QStringList lines;
  for (const std::string& warning : all) lines << to_qt(warning);
  return lines;
}

QStringList gaps_in(const Figure& figure) {
  QStringList lines;
  const QString axis =
      figure.kind == Figure::Kind::Tornado ? QObject::tr("at") : to_qt(figure.x_title) + " =";
  for (const Figure::Series& series : figure.series) {
    const std::vector<Figure::Sample>& samples = series.samples;
    const QString curve = series.label.empty() ? QString() : to_qt(series.label) + ", ";
    for (std::size_t first = 0, last = 0; first < samples.size(); first = ++last) {
      const std::string gap = figure.gap_at(samples[first]);
      while (last + 1 < samples.size() && figure.gap_at(samples[last + 1]) == gap) ++last;
      if (gap.empty()) continue;
      QString where = number_text(samples[first].x);
      if (last > first) where = QObject::tr("%1 to %2").arg(where, number_text(samples[last].x));
      lines << QString("%1%2 %3: %4").arg(curve, axis, where, to_qt(gap));
    }
  }
  return lines;
}

}  // namespace sojourn
