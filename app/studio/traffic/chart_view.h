#pragma once

#include <QWidget>
#include <vector>

#include "solver/traffic/charts.h"

class QComboBox;
class QGridLayout;
class QPushButton;

namespace sojourn {

class FigurePlot;

/// Shows one of several charts, whose figures stand in a grid.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  ChartView();

  /// The chosen one stays, if it is among them.
  void show_charts(std::vector<traffic::Chart> charts);
  void choose(const std::string& name);

 private:
  [[nodiscard]] const traffic::Chart* chosen() const;
  void draw();

  std::vector<traffic::Chart> charts_;
  QComboBox* choice_;
  QPushButton* save_;
  QGridLayout* grid_;
  std::vector<FigurePlot*> plots_;
};

}  // namespace sojourn
