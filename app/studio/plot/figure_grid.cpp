#include "app/studio/plot/figure_grid.h"

#include <QGridLayout>

#include "app/studio/plot/figure_plot.h"
#include "app/studio/plot/plot_style.h"

namespace sojourn {

FigureGrid::FigureGrid(QWidget* parent) : QWidget(parent), grid_(new QGridLayout(this)) {
  grid_->setContentsMargins({});
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  setMinimumSize(240, 200);
}

void FigureGrid::show_figures(std::vector<Figure> figures) {
  if (figures.size() > kMostFigures) figures.resize(kMostFigures);
  if (figures.size() != plots_.size()) {
    for (FigurePlot* plot : plots_) grid_->removeWidget(plot);
    for (; plots_.size() > figures.size(); plots_.pop_back()) {
      plots_.back()->hide();
      plots_.back()->deleteLater();
    }
    while (plots_.size() < figures.size()) plots_.push_back(new FigurePlot);
    const int columns = figure_columns(figures.size());
    for (int i = 0; std::cmp_less(i, plots_.size()); ++i) {
      grid_->addWidget(plots_[i], i / columns, i % columns);
      plots_[i]->show();
    }
    update();
  }
  for (std::size_t i = 0; i < figures.size(); ++i) plots_[i]->show_figure(std::move(figures[i]));
}

FigureSheet FigureGrid::sheet() const {
  FigureSheet sheet;
  for (const FigurePlot* plot : plots_) {
    sheet.figures.push_back(plot->figure());
    sheet.views.push_back(plot->view());
  }
  return sheet;
}

void FigureGrid::paintEvent(QPaintEvent* /*event*/) {
  if (plots_.empty()) paint_plot_ground(*this);
}

}  // namespace sojourn
