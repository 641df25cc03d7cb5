#pragma once

#include "app/studio/results/result_notes.h"
#include "solver/study/flows.h"

namespace sojourn {

class NetOverlay;

/// After a solution, writes mean tokens and throughputs on the net and colours the bottleneck.
class FlowNotes : public ResultNotes {
  Q_OBJECT

 public:
  FlowNotes(DocumentPage& page, NetOverlay& overlay);

 private:
  [[nodiscard]] bool applies() const override;
  [[nodiscard]] Search search() override;
  QString draw(const Request& request) override;
  void erase() override;
  [[nodiscard]] QString legend(const Request& request) const;

  NetOverlay& overlay_;
  Flows flows_;
};

}  // namespace sojourn
