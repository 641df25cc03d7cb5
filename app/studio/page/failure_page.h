#pragma once

#include "app/studio/page/page.h"
#include "editor/jobs/job.h"

namespace sojourn {

/// Lists why a file could not be read.
class FailurePage : public Page {
  Q_OBJECT

 public:
  FailurePage(DocumentSource source, const Failure& failure, QWidget* parent = nullptr);

  [[nodiscard]] const DocumentSource& source() const override { return source_; }

 private:
  DocumentSource source_;
};

}  // namespace sojourn
