#include "app/studio/panels/problem_panel.h"

#include <utility>

namespace sojourn {

ProblemPanel::ProblemPanel(const Document& document, const DocumentFile& file, QWidget* parent)
    : ProblemList(parent), document_(document), file_(file), imported_(document.snapshot()) {
  setProperty("docked", true);
  viewport()->setCursor(Qt::PointingHandCursor);
  pause_.setSingleShot(true);
  pause_.setInterval(300);
  connect(&pause_, &QTimer::timeout, this, &ProblemPanel::check);
  connect(&document, &Document::source_changed, this, &ProblemPanel::check);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry) {
      solve_problems_.clear();
      check();
    } else if (!listed_.empty()) {
      pause_.start();
    }
  });
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    listed_ = {{{{}, failure.message.toStdString()}, std::nullopt}};
    set_problems({listed_.front().diagnostic});
    Q_EMIT listed();
  });
  const auto choose = [this](const QListWidgetItem* item) {
    const Finding problem = listed_.at(row(item));
    Q_EMIT chosen(problem);
  };
  connect(this, &QListWidget::itemClicked, this, choose);
  connect(this, &QListWidget::itemActivated, this, choose);
  check();
}

void ProblemPanel::set_settings(Settings settings) {
  settings_ = std::move(settings);
  solve_problems_.clear();
  check();
}

void ProblemPanel::set_solve_problems(std::vector<Diagnostic> problems) {
  solve_problems_ = std::move(problems);
  solved_ = document_.snapshot();
  list();
}

void ProblemPanel::check() {
  pause_.stop();
  job_.start([this, model = document_.snapshot(), text = file_.text(), home = file_.home(),
              settings = settings_](const Job::Context& context) {
    context.post([this, report = ProblemReport(*model, text, home, settings)] {
      report_ = report;
      list();
    });
  });
}

void ProblemPanel::list() {
  ProblemReport report = report_;
  // What was said of the text as it was opened may no longer be true of it.
  std::vector<Diagnostic> imported = document_.import_problems();
  if (document_.snapshot() != imported_) {
    std::erase_if(imported, [this](const Diagnostic& problem) {
      return problem.where.file == imported_->source.file;
    });
  }
  report.add(imported, *imported_);
  if (solved_) report.add(solve_problems_, *solved_);
  listed_ = report.problems();
  std::vector<Diagnostic> rows;
  rows.reserve(listed_.size());
  for (const Finding& problem : listed_) rows.push_back(problem.diagnostic);
  set_problems(rows);
  Q_EMIT listed();
}

}  // namespace sojourn
