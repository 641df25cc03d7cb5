#include "app/studio/page/failure_page.h"

#include <QBoxLayout>
#include <QPushButton>
#include <utility>

#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/widgets/problem_list.h"

namespace sojourn {

FailurePage::FailurePage(DocumentSource source, const Failure& failure, QWidget* parent)
    : Page(parent), source_(std::move(source)) {
  auto* banner = new Banner(tr("File message"));
  auto* problems = new ProblemList;
  auto* heading = new QHBoxLayout;
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(24, 24, 24, 24);
  column->addLayout(heading);
  column->addWidget(problems, 1);
  heading->addWidget(banner, 1);
  if (!source_.timing.isEmpty()) {
    QPushButton* choose = make_button(tr("Choose timing file…"), "open");
    connect(choose, &QPushButton::clicked, this, &Page::timing_wanted);
    heading->addWidget(choose);
  }
  QPushButton* reload = make_button(tr("Reload"), "reload", Emphasis::Primary);
  connect(reload, &QPushButton::clicked, this, &Page::reload_wanted);
  heading->addWidget(reload);

  banner->show_message(Tone::Error, tr("%1 could not be opened.").arg(source_.title()));
  problems->set_problems(failure.diagnostics.empty()
                             ? std::vector<Diagnostic>{{{}, failure.message.toStdString()}}
                             : failure.diagnostics);
}

}  // namespace sojourn
