#pragma once

#include <QWidget>
#include <vector>

#include "solver/traffic/charts.h"
#include "solver/traffic/fit.h"

class QPlainTextEdit;
class QPushButton;
class QTableWidget;

namespace sojourn {

class Banner;
class MainWindow;

/// The fits of one trace, what can be done with the chosen one, and its numbers beside the trace's.
class FitPanel : public QWidget {
  Q_OBJECT

 public:
  FitPanel();

  /// Forgets the fits, which were of another trace.
  void reset(std::size_t packets);
  /// It replaces a fit of the same kind and size. It is chosen, unless it competes with the chosen
  /// one and has the higher BIC.
  void add(traffic::Fit fit, bool competes);
  void show_descriptions(const std::vector<traffic::Description>& descriptions);

  [[nodiscard]] const std::vector<traffic::Fit>& fits() const { return fits_; }
  /// Null while there is none.
  [[nodiscard]] const traffic::Fit* chosen() const;

 Q_SIGNALS:
  void choice_changed();

 private:
  void list_fits(int row);
  void follow_choice();
  [[nodiscard]] MainWindow& main_window() const;
  void insert();
  void open_queue();

  std::vector<traffic::Fit> fits_;
  std::size_t packets_ = 0;
  QTableWidget* list_;
  QTableWidget* statistics_;
  QPlainTextEdit* parameters_;
  Banner* banner_;
  std::vector<QPushButton*> actions_;
};

}  // namespace sojourn
