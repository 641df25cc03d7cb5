#pragma once

#include <QWidget>

#include "app/studio/widgets/banner.h"
#include "editor/document/document_file.h"

namespace sojourn {

/// What a page has to say about its file, across its top. It takes no room while there is nothing.
class FileNotices : public QWidget {
  Q_OBJECT

 public:
  explicit FileNotices(const DocumentFile& file, QWidget* parent = nullptr);

  /// About saving or restoring; "" takes it away.
  void show_message(Tone tone, const QString& message);
  void show_autosave_fault(const QString& fault);

 Q_SIGNALS:
  void reload_wanted();

 private:
  Banner* add_banner(const QString& name, const QString& dismissal);

  Banner* disk_;
  Banner* saving_;
  Banner* autosave_;
  DocumentFile::Disk noticed_ = DocumentFile::Disk::Same;
};

}  // namespace sojourn
