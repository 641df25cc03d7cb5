#pragma once

#include <QString>
#include <QWidget>
#include <map>

#include "editor/document/document.h"

namespace sojourn {

/// The comments that follow statements on their lines, which say what a name stands for.
class TrailingComments {
 public:
  explicit TrailingComments(const Model& model);

  /// "" if there is none.
  [[nodiscard]] QString on(const Origin& origin) const;

 private:
  std::string file_;
  std::map<int, QString> by_line_;
};

/// The comment that the document's text starts with, under a heading; empty while there is none.
QWidget* make_description(const Document& document);

}  // namespace sojourn
