#pragma once

#include <QWidget>
#include <vector>

#include "app/studio/plot/figure_export.h"

class QGridLayout;

namespace sojourn {

class FigurePlot;

/// Several figures at once, each in a FigurePlot.
class FigureGrid : public QWidget {
  Q_OBJECT

 public:
  static constexpr std::size_t kMostFigures = 9;

  explicit FigureGrid(QWidget* parent = nullptr);

  /// Those beyond kMostFigures are left out.
  void show_figures(std::vector<Figure> figures);
  /// As they are seen.
  [[nodiscard]] FigureSheet sheet() const;

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QGridLayout* grid_;
  std::vector<FigurePlot*> plots_;
};

}  // namespace sojourn
