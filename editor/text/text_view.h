#pragma once

#include <QTimer>

#include "editor/document/document_file.h"
#include "editor/text/code_editor.h"

namespace sojourn {

/// A document as text. What is typed becomes a step of the document's undo history at each pause.
class TextView : public CodeEditor {
  Q_OBJECT

 public:
  TextView(Document& document, DocumentFile& file, QWidget* parent = nullptr);

  /// Hands what has been typed to the document, without waiting for a pause.
  void commit();

 Q_SIGNALS:
  /// The text was replaced by the document's.
  void refreshed();

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  void showEvent(QShowEvent* event) override;

 private:
  void refresh();

  Document& document_;
  DocumentFile& file_;
  QString agreed_;  ///< The text when it last was the document's.
  bool is_committing_ = false;
  QTimer pause_;
};

}  // namespace sojourn
