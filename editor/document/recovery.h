#pragma once

#include <QByteArray>
#include <QLockFile>
#include <QString>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "editor/document/document.h"

namespace sojourn {

struct UnsavedWork {
  DocumentSource source;
  std::string text;
  QByteArray digest;  ///< See DocumentFile::digest().
};

/// The file in which one document's unsaved work outlives the program. It is locked for as long as
/// this object lives, so no other running program takes it. Only discard() removes it.
class RecoveryFile {
 public:
  RecoveryFile();

  /// Takes over the files of programs that have ended, the oldest first.
  static std::vector<std::unique_ptr<RecoveryFile>> orphans();
  static QString folder();

  /// Throws std::runtime_error, and then leaves what was written before.
  void write(const UnsavedWork& work);
  /// Nothing if the file is damaged or of a newer format.
  [[nodiscard]] std::optional<UnsavedWork> read() const;
  void discard();

 private:
  explicit RecoveryFile(const QString& path);

  QString path_;
  QLockFile lock_;
};

}  // namespace sojourn
