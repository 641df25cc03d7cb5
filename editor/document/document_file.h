#pragma once

#include <QByteArray>
#include <QObject>
#include <QStringList>
#include <QTimer>
#include <map>
#include <string>

#include "editor/document/document.h"

namespace sojourn {

/// Saves a document, and watches what others do to its files. For a diagram, "the file" is its
/// timing: the diagram's own file is never written, and is read anew when it changes.
class DocumentFile : public QObject {
  Q_OBJECT

 public:
  enum class Disk { Same, Changed, Vanished, DiagramChanged };

  /// The document must have just been read, and must outlive this.
  explicit DocumentFile(Document& document, QObject* parent = nullptr);

  /// Where Save writes; "" for a new net, an example or a bare diagram, which need a name first.
  [[nodiscard]] const QString& path() const { return path_; }
  /// The file that the text counts as, for messages and for finding its DIAGRAM. Never empty.
  [[nodiscard]] QString home() const;
  /// The document as it would be saved at home().
  [[nodiscard]] std::string text() const { return text_at(home()); }
  /// Makes the text the document's, as one step that can be undone.
  bool set_text(const std::string& text, const QString& step);

  /// Whether closing would lose anything.
  [[nodiscard]] bool is_modified() const;
  /// Writes the file whole or not at all, and makes it the document's. Throws std::runtime_error.
  void save_as(const QString& file);

  /// How the disk differs from what was read or saved, as last seen.
  [[nodiscard]] Disk disk() const { return disk_; }
  /// Reads the files now, whatever their dates say.
  Disk inspect();
  /// Why a diagram that has changed could not be read anew; "" if that was not tried.
  [[nodiscard]] const QString& reload_fault() const { return reload_fault_; }
  /// A digest of the file as it was read or saved, to carry from one run to the next.
  [[nodiscard]] const QByteArray& digest() const { return digest_; }
  void expect_digest(const QByteArray& digest);

 Q_SIGNALS:
  /// is_modified(), disk() or path() may have changed.
  void changed();
  /// The diagram changed on disk, and the document has taken it up. The sentences say what of its
  /// timing no longer fits.
  void diagram_reloaded(const QStringList& remarks);

 private:
  [[nodiscard]] QString diagram() const;
  [[nodiscard]] std::string text_at(const QString& file) const;
  void copy_example_diagram(const QString& file);
  void remember_diagram();
  [[nodiscard]] QString stamps() const;
  [[nodiscard]] QByteArray diagram_on_disk() const;
  bool reload_diagram();
  void poll();

  Document& document_;
  QString path_;
  QByteArray digest_;
  QString watched_diagram_;
  QByteArray diagram_digest_;
  QString stamps_;
  QString reload_fault_;
  /// Where an example's diagram was copied to. The undo history still names the original.
  std::map<QString, QString> copies_;
  Disk disk_ = Disk::Same;
  QTimer poll_timer_;
};

}  // namespace sojourn
