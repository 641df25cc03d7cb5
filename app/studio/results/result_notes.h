#pragma once

#include <QWidget>
#include <functional>
#include <optional>

#include "editor/jobs/job.h"
#include "solver/study/analysis.h"

class QCheckBox;
class QLabel;

namespace sojourn {

class DocumentPage;

/// The switch and the legend of figures that are written on a drawing. They come from a second
/// solution, which starts when the user's has ended and gives way to the next.
class ResultNotes : public QWidget {
  Q_OBJECT

 protected:
  /// Stores the figures that were found, on the window's thread.
  using Keep = std::function<void()>;
  /// Finds the figures on another thread, so only what it returns may touch the widget.
  using Search = std::function<Keep(const Model&, const Request&, const Control&)>;

  /// `orientation` is that of the switch and the legend.
  ResultNotes(DocumentPage& page, const QString& title, Qt::Orientation orientation);

  [[nodiscard]] const Model& model() const;

 private:
  [[nodiscard]] virtual bool applies() const = 0;
  [[nodiscard]] virtual Search search() = 0;
  /// Writes the figures that were kept last on the drawing, and returns their legend.
  virtual QString draw(const Request& request) = 0;
  virtual void erase() = 0;

  void follow(const Request& request, double seconds);
  void compute();
  void forget();
  void refresh();

  DocumentPage& page_;
  std::optional<Request> request_;  ///< With the time that the second solution may take.
  bool has_figures_ = false;
  QCheckBox* is_wanted_;
  QLabel* legend_;
  Job job_{this};
};

}  // namespace sojourn
