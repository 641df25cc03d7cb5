#pragma once

#include <QWidget>
#include <vector>

#include "solver/traffic/charts.h"

class QComboBox;
class QGridLayout;
class QPushButton;

namespace sojourn {

class FigurePlot;

/// Shows one of several charts, whose figures stand in as many columns as the width allows.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  ChartView();

  /// The chosen one stays, if it is among them.
  void show_charts(std::vector<traffic::Chart> charts);
  void choose(const std::string& name);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  [[nodiscard]] const traffic::Chart* chosen() const;
  void draw();
  void arrange();

  std::vector<traffic::Chart> charts_;
  QComboBox* choice_;
  QPushButton* save_;
  QGridLayout* grid_;
  std::vector<FigurePlot*> plots_;
  int columns_ = 0;  ///< In which the plots stand; 0 until they are placed.
};

}  // namespace sojourn
