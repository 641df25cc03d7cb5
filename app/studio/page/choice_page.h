#pragma once

#include <string>
#include <vector>

#include "app/studio/page/page.h"

namespace sojourn {

/// Asks which of a file's machines or nets is to be opened.
class ChoicePage : public Page {
  Q_OBJECT

 public:
  ChoicePage(DocumentSource source, const std::vector<std::string>& choices,
             QWidget* parent = nullptr);

  [[nodiscard]] const DocumentSource& source() const override { return source_; }

 Q_SIGNALS:
  void chosen(const sojourn::DocumentSource& source);

 private:
  DocumentSource source_;
};

}  // namespace sojourn
