#include "app/studio/widgets/job_bar.h"

#include <QGridLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

#include "app/studio/widgets/parts.h"
#include "editor/jobs/job.h"
#include "editor/theme/text.h"

namespace sojourn {

JobBar::JobBar(Job& job, QWidget* parent) : QWidget(parent) {
  constexpr int kSteps = 1000;
  QLabel* activity = plain_label({}, LabelRole::Muted);
  activity->setAccessibleName(tr("Activity"));
  activity->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* bar = new QProgressBar;
  bar->setAccessibleName(tr("Progress"));
  bar->setTextVisible(false);
  QPushButton* cancel = make_button(tr("Cancel"), "cancel");

  auto* grid = new QGridLayout(this);
  grid->setContentsMargins({});
  grid->setVerticalSpacing(2);
  grid->addWidget(activity, 0, 0);
  grid->addWidget(bar, 1, 0);
  grid->addWidget(cancel, 0, 1, 2, 1);
  grid->setColumnStretch(0, 1);
  hide();

  connect(cancel, &QPushButton::clicked, &job, &Job::cancel);
  connect(&job, &Job::running_changed, this, [=, this](bool running) {
    activity->setText(tr("Working…"));
    bar->setRange(0, 0);
    setVisible(running);
  });
  connect(&job, &Job::progressed, this, [=](const Progress& progress) {
    activity->setText(to_qt(progress.activity));
    bar->setRange(0, progress.fraction ? kSteps : 0);
    bar->setValue(static_cast<int>(progress.fraction.value_or(0) * kSteps));
  });
}

}  // namespace sojourn
