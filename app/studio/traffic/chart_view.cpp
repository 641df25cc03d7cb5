#include "app/studio/traffic/chart_view.h"

#include <QComboBox>
#include <QGridLayout>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>
#include <algorithm>
#include <utility>

#include "app/studio/plot/figure_export.h"
#include "app/studio/plot/figure_plot.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

/// In less room, a plot is mostly axes.
constexpr QSize kLeastPlotSize(300, 200);

}  // namespace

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
  auto* sheet = new QWidget;
  sheet->setLayout(grid_);
  grid_->setContentsMargins({});
  auto* scroller = new QScrollArea;
  scroller->setFrameShape(QFrame::NoFrame);
  scroller->setWidgetResizable(true);
  scroller->setWidget(sheet);
  auto* column = new QVBoxLayout(this);
  column->addLayout(heading);
  column->addWidget(scroller, 1);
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
    columns_ = 0;
    for (int i = 0; std::cmp_less(i, count); ++i) {
      plots_.push_back(new FigurePlot);
      plots_.back()->setAccessibleName(tr("Traffic plot %1").arg(i + 1));
      plots_.back()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
      plots_.back()->setMinimumHeight(kLeastPlotSize.height());
    }
    arrange();
  }
  for (std::size_t i = 0; i < count; ++i) plots_[i]->show_figure(chart->figures[i]);
}

void ChartView::arrange() {
  const int columns =
      std::max(1, std::min(figure_columns(plots_.size()), width() / kLeastPlotSize.width()));
  if (std::exchange(columns_, columns) == columns) return;
  for (int i = 0; std::cmp_less(i, plots_.size()); ++i) {
    grid_->removeWidget(plots_[i]);
    grid_->addWidget(plots_[i], i / columns, i % columns);
  }
}

void ChartView::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  arrange();
}

}  // namespace sojourn
