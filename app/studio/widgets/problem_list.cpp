#include "app/studio/widgets/problem_list.h"

#include <QFileInfo>

#include "app/studio/widgets/banner.h"
#include "editor/theme/text.h"

namespace sojourn {

ProblemList::ProblemList(QWidget* parent) : QListWidget(parent) {
  setAccessibleName(tr("Problems"));
  setWordWrap(true);
  setVerticalScrollMode(ScrollPerPixel);
  setSpacing(2);
  setIconSize({16, 16});
  setResizeMode(Adjust);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  hide();
}

void ProblemList::set_problems(const std::vector<Diagnostic>& problems) {
  clear();
  for (Diagnostic problem : problems) {
    const QString in_full = to_qt(to_string(problem));
    problem.where.file = QFileInfo(to_qt(problem.where.file)).fileName().toStdString();
    const Tone tone = problem.severity == Severity::Error ? Tone::Error : Tone::Warning;
    auto* row = new QListWidgetItem(tone_icon(tone), shortened(to_qt(to_string(problem)), 1000));
    row->setToolTip(plain_tooltip(in_full));
    addItem(row);
  }
  setVisible(!problems.empty());
}

}  // namespace sojourn
