#include "app/studio/traffic/chart_view.h"

#include <QComboBox>
#include <QGridLayout>
#include <QMenu>
#include <QPushButton>

#include "app/studio/plot/figure_export.h"
#include "app/studio/plot/figure_plot.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {

ChartView::ChartView()
    : choice_(make_choice(tr("Chart"))),
      save_(make_button(tr("Export"), "export")),
      grid_(new QGridLayout) {
  choice_->setMinimumContentsLength(20);
  choice_->setMaxVisibleItems(16);
  auto* menu = new QMenu(save_);
  add_figure_actions(*menu, *this, [this] {
    const traffic::Chart* chart = chosen();
    return chart == nullptr ? FigureSheet{} : FigureSheet{chart->figures, {}, to_qt(chart->name)};
  });
  connect(save_, &QPushButton::clicked, menu,
          [this, menu] { menu->popup(save_->mapToGlobal(save_->rect().bottomLeft())); });
  auto* heading = new QHBoxLayout;
  heading->addWidget(choice_);
  heading->addStretch();
  heading->addWidget(save_);
  auto* column = new QVBoxLayout(this);
  column->addLayout(heading);
  column->addLayout(grid_, 1);
  column->addStretch();
  connect(choice_, &QComboBox::currentIndexChanged, this, &ChartView::draw);
  draw();
}

void ChartView::show_charts(std::vector<traffic::Chart> charts) {
  const bool has_same_topics =
      std::ranges::equal(charts, charts_, {}, &traffic::Chart::name, &traffic::Chart::name);
  const QString before = choice_->currentText();
  charts_ = std::move(charts);
  if (has_same_topics) return draw();
  {
    const QSignalBlocker quiet(choice_);
    choice_->clear();
    for (const traffic::Chart& chart : charts_) choice_->addItem(to_qt(chart.title));
    choice_->setCurrentIndex(std::max(0, choice_->findText(before)));
  }
  draw();
}

void ChartView::choose(const std::string& name) {
  const auto found = std::ranges::find(charts_, name, &traffic::Chart::name);
  if (found != charts_.end()) choice_->setCurrentIndex(static_cast<int>(found - charts_.begin()));
}

const traffic::Chart* ChartView::chosen() const {
  return choice_->currentIndex() < 0 ? nullptr : &charts_.at(choice_->currentIndex());
}

void ChartView::draw() {
  const traffic::Chart* chart = chosen();
  const std::size_t count = chart == nullptr ? 0 : chart->figures.size();
  save_->setEnabled(count > 0);
  if (count != plots_.size()) {
    qDeleteAll(plots_);
    plots_.clear();
    const int columns = figure_columns(count);
    for (int i = 0; std::cmp_less(i, count); ++i) {
      plots_.push_back(new FigurePlot);
      plots_.back()->setAccessibleName(tr("Traffic plot %1").arg(i + 1));
      plots_.back()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
      grid_->addWidget(plots_.back(), i / columns, i % columns);
    }
  }
  for (std::size_t i = 0; i < count; ++i) plots_[i]->show_figure(chart->figures[i]);
}

}  // namespace sojourn
