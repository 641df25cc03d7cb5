#pragma once

#include <map>

#include "app/studio/results/result_notes.h"

namespace sojourn {

class ChartOverlay;

/// After a solution, shades each state by its probability, or each action by its mean tokens.
class Shading : public ResultNotes {
  Q_OBJECT

 public:
  Shading(DocumentPage& page, ChartOverlay& overlay);

 private:
  [[nodiscard]] bool applies() const override;
  [[nodiscard]] Search search() override;
  QString draw(const Request& request) override;
  void erase() override;

  ChartOverlay& overlay_;
  std::map<int, Estimate> figures_;  ///< By vertex.
};

}  // namespace sojourn
