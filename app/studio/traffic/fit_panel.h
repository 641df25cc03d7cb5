#pragma once

#include <QWidget>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "importers/traces/trace_file.h"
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

  /// Lists the fits of this reading of the trace, and keeps the others for when theirs comes back.
  /// It is null while the trace is being read.
  void follow(std::shared_ptr<const LoadedTrace> loaded);
  /// It replaces a fit of the same kind and size. It is chosen, unless it competes with the chosen
  /// one and has the higher BIC.
  void add(traffic::Fit fit, bool competes);
  void show_descriptions(const std::vector<traffic::Description>& descriptions);

  [[nodiscard]] const std::vector<traffic::Fit>& fits() const { return fits_; }
  /// Null while there is none.
  [[nodiscard]] const traffic::Fit* chosen() const;
  /// Whether no fit has been saved or put into a net since the last one was made.
  [[nodiscard]] bool has_unsaved_fits() const { return has_unsaved_fits_; }
  /// Asks for a file for the chosen fit. `then` runs once that is written.
  void save_fit(const std::function<void()>& then = {});

 Q_SIGNALS:
  void choice_changed();
  /// A fit has gone into a file or a net.
  void saved();

 private:
  void list_fits(int row);
  void follow_choice();
  void mark_saved();
  [[nodiscard]] MainWindow& main_window() const;
  void insert();
  void open_queue();

  std::vector<traffic::Fit> fits_;
  std::shared_ptr<const LoadedTrace> loaded_;
  std::map<std::string, std::vector<traffic::Fit>> set_aside_;  ///< By the trace's reading.
  bool has_unsaved_fits_ = false;
  QTableWidget* list_;
  QTableWidget* statistics_;
  QPlainTextEdit* parameters_;
  Banner* banner_;
  std::vector<QPushButton*> actions_;
};

}  // namespace sojourn
