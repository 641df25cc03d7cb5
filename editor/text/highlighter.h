#pragma once

#include <QSyntaxHighlighter>

namespace sojourn {

/// Colours the model language, a line at a time, with the tokens that the reader sees.
class Highlighter : public QSyntaxHighlighter {
  Q_OBJECT

 public:
  using QSyntaxHighlighter::QSyntaxHighlighter;

 protected:
  void highlightBlock(const QString& line) override;
};

}  // namespace sojourn
