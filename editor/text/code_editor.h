#pragma once

#include <QPlainTextEdit>
#include <vector>

#include "solver/expression/diagnostic.h"

namespace sojourn {

class Highlighter;

/// An editor for the model language, with highlighting, line numbers and marks at problems.
class CodeEditor : public QPlainTextEdit {
  Q_OBJECT

 public:
  explicit CodeEditor(QWidget* parent = nullptr);

  /// Unlike toPlainText(), this keeps no-break spaces.
  [[nodiscard]] QString exact_text() const;
  /// Changes only the stretch that differs, so that the view does not jump.
  void replace_text(const QString& text);
  void go_to(const SourceLocation& where);
  void mark(const std::vector<Diagnostic>& problems);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void changeEvent(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  [[nodiscard]] QTextCursor cursor_at(const SourceLocation& where) const;
  void place_gutter();
  void paint_gutter();

  QWidget* gutter_;
  Highlighter* highlighter_;
};

}  // namespace sojourn
