#pragma once

#include <QWidget>
#include <optional>

#include "editor/jobs/job.h"
#include "solver/study/flows.h"

class QCheckBox;
class QLabel;

namespace sojourn {

class DocumentPage;
class NetOverlay;

/// After a solution, writes mean tokens and throughputs on the net and colours the bottleneck.
/// The widget is their legend. They come from a second solution, which starts when the user's has
/// ended and gives way to the next.
class FlowNotes : public QWidget {
  Q_OBJECT

 public:
  FlowNotes(DocumentPage& page, NetOverlay& overlay);

 private:
  void compute();
  void forget();
  void refresh();
  [[nodiscard]] QString legend(const Flows& flows) const;

  DocumentPage& page_;
  NetOverlay& overlay_;
  std::optional<Request> request_;  ///< With the time that the second solution may take.
  std::optional<Flows> flows_;
  QCheckBox* is_wanted_;
  QLabel* legend_;
  Job job_{this};
};

}  // namespace sojourn
