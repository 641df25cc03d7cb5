#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>
#include <memory>

#include "editor/document/document_file.h"
#include "editor/document/recovery.h"

namespace sojourn {

/// Keeps a document's unsaved work in a recovery file, which it writes at each pause.
class Autosave : public QObject {
  Q_OBJECT

 public:
  Autosave(const Document& document, const DocumentFile& file);
  /// Writes what is still due: a document that goes without discard() is restored next time.
  ~Autosave() override;

  /// Goes on with the file from which the document was restored.
  void adopt(std::unique_ptr<RecoveryFile> recovery);
  /// The user has let the work go. Nothing more is written.
  void discard();

 Q_SIGNALS:
  /// The cause of a failure, or "" once writing works again.
  void fault_changed(const QString& fault);

 private:
  void follow();
  void schedule();
  void write();
  void set_fault(const QString& fault);

  const Document& document_;
  const DocumentFile& file_;
  std::unique_ptr<RecoveryFile> recovery_ = std::make_unique<RecoveryFile>();
  QString fault_;
  QTimer due_;
  QElapsedTimer waiting_;
};

}  // namespace sojourn
