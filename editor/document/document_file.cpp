#include "editor/document/document_file.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <utility>

#include "editor/document/model_text.h"
#include "editor/document/reloading.h"
#include "importers/text/file.h"

namespace sojourn {
namespace {

/// Polling, unlike a watcher, survives files that are replaced, and works on network drives.
constexpr int kPollMs = 1000;

QByteArray digest_of(const std::string& bytes) {
  return QCryptographicHash::hash(QByteArray::fromStdString(bytes), QCryptographicHash::Sha256);
}

/// Empty if the file cannot be read.
QByteArray digest_on_disk(const QString& file) {
  if (!QFileInfo(file).isFile()) return {};
  try {
    return digest_of(read_file(native_path(file)));
  } catch (const ModelError&) {
    return {};
  }
}

QString stamp_of(const QString& file) {
  const QFileInfo info(file);
  if (!info.exists()) return "-";
  return QString("%1:%2 ").arg(info.size()).arg(info.metadataChangeTime().toMSecsSinceEpoch());
}

bool is_same_file(const QString& a, const QString& b) {
  std::error_code ignored;
  return std::filesystem::equivalent(native_path(a), native_path(b), ignored);
}

/// Papyrus keeps the geometry of `x.uml` in `x.notation`.
QString geometry_file_of(const QString& diagram) {
  return diagram.endsWith(".uml") ? diagram.chopped(4) + ".notation" : QString();
}

QString own_file_of(const Document& document) {
  const DocumentSource& source = document.source();
  if (!source.example_title.isEmpty()) return {};
  if (!source.timing.isEmpty()) return source.timing;
  const Model& model = document.model();
  return has_draft(model) || qt_path(model.source.file) == source.file ? source.file : QString();
}

}  // namespace

DocumentFile::DocumentFile(Document& document, QObject* parent)
    : QObject(parent),
      document_(document),
      path_(own_file_of(document)),
      digest_(digest_on_disk(path_)) {
  remember_diagram();
  connect(&document.undo_stack(), &QUndoStack::cleanChanged, this, &DocumentFile::changed);
  connect(&poll_timer_, &QTimer::timeout, this, &DocumentFile::poll);
  // A diagram that changed during a play is read once that has ended.
  connect(&document, &Document::locked_changed, this, [this] { stamps_.clear(); });
  poll_timer_.start(kPollMs);
}

QString DocumentFile::home() const {
  if (!path_.isEmpty()) return path_;
  const DocumentSource& source = document_.source();
  if (source.file.isEmpty()) return QDir::current().filePath(source.title() + ".sjn");
  const QFileInfo origin(source.file);
  return origin.dir().filePath(origin.completeBaseName() + ".sjn");
}

bool DocumentFile::set_text(const std::string& text, const QString& step) {
  const Model& before = document_.model();
  Model after = before;
  take_text(after, text, home());
  Edit edit{step};
  if (after.places.size() != before.places.size() || after.events.size() != before.events.size() ||
      after.arcs.size() != before.arcs.size() || after.notes.size() != before.notes.size()) {
    edit.selection = Selection{};
  }
  const bool taken = document_.edit(edit, [&](Model& model) { model = std::move(after); });
  // Reading the text has read its diagram anew.
  if (taken && !has_draft(document_.model())) remember_diagram();
  return taken;
}

bool DocumentFile::is_modified() const {
  return !document_.undo_stack().isClean() || disk_ == Disk::Vanished;
}

QString DocumentFile::diagram() const {
  const QString original = diagram_file_of(document_.model());
  const auto copy = copies_.find(original);
  return copy == copies_.end() ? original : copy->second;
}

std::string DocumentFile::text_at(const QString& file) const {
  const Model& model = document_.model();
  const QString target = diagram();
  const QDir folder = QFileInfo(file).dir();
  if (!model.diagram || target.isEmpty() ||
      is_same_file(folder.filePath(qt_path(model.diagram->file)), target)) {
    return text_of(model);
  }
  std::error_code ignored;
  const std::string link =
      std::filesystem::proximate(native_path(target), native_path(folder.path()), ignored).string();
  if (has_draft(model)) {
    std::string text = model.source.text;
    const std::string& old = model.diagram->file;
    if (const std::size_t at = text.find('"' + old + '"'); at != std::string::npos) {
      text.replace(at + 1, old.size(), link);
    }
    return text;
  }
  Model moved = model;
  moved.diagram = DiagramLink{link, model.diagram->machine, model.diagram->origin};
  return text_of(moved);
}

void DocumentFile::copy_example_diagram(const QString& file) {
  const QFileInfo original(diagram_file_of(document_.model()));
  const DocumentSource& source = document_.source();
  if (source.example_title.isEmpty() || source.file.isEmpty() || !original.isFile() ||
      original.dir() != QFileInfo(source.file).dir()) {
    return;
  }
  const std::string bytes = read_file(native_path(original.filePath()));
  const QDir folder = QFileInfo(file).dir();
  QString copy = folder.filePath(original.fileName());
  for (int count = 2; QFileInfo::exists(copy) && digest_on_disk(copy) != digest_of(bytes);
       ++count) {
    copy = folder.filePath(original.completeBaseName() + '-' + QString::number(count) + '.' +
                           original.suffix());
  }
  if (!QFileInfo::exists(copy)) write_file(native_path(copy), bytes);
  copies_[original.filePath()] = copy;
}

void DocumentFile::save_as(const QString& file) {
  DocumentSource source = document_.source();
  const auto copies_before = copies_;
  std::string bytes;
  try {
    copy_example_diagram(file);
    if (is_same_file(file, diagram()) ||
        (source.file != path_ && is_same_file(file, source.file))) {
      throw UsageError((document_.model().chart
                            ? tr("that is the diagram's own file; give its timing another name")
                            : tr("that is another tool's file; give this one another name"))
                           .toStdString());
    }
    bytes = text_at(file);
    // A file with nothing in it is taken for a damaged one.
    if (bytes.find_first_not_of(" \t\n") == std::string::npos) bytes = write_model({});
    write_file(native_path(file), bytes);
  } catch (const std::runtime_error&) {
    copies_ = copies_before;
    throw;
  }
  if (file != path_) source = {file, {}, {}};
  path_ = file;
  digest_ = digest_of(bytes);
  if (diagram() != watched_diagram_) remember_diagram();
  document_.undo_stack().setClean();
  if (source != document_.source()) document_.set_source(source);
  inspect();
  Q_EMIT changed();
}

void DocumentFile::remember_diagram() {
  watched_diagram_ = diagram();
  diagram_digest_ = diagram_on_disk();
  stamps_.clear();
}

QString DocumentFile::stamps() const {
  return stamp_of(path_) + stamp_of(watched_diagram_) +
         stamp_of(geometry_file_of(watched_diagram_));
}

QByteArray DocumentFile::diagram_on_disk() const {
  return digest_on_disk(watched_diagram_) + digest_on_disk(geometry_file_of(watched_diagram_));
}

bool DocumentFile::reload_diagram() {
  reload_fault_.clear();
  if (document_.is_locked() || has_draft(document_.model()) || !document_.model().chart)
    return false;
  // Taken first, so that a change while the file is read is seen the next time.
  const QByteArray digest = diagram_on_disk();
  Model fresh = document_.model();
  QStringList remarks;
  try {
    remarks = take_up_diagram(fresh, watched_diagram_);
  } catch (const std::runtime_error& error) {
    reload_fault_ = tr("It cannot be read, so the last one is shown: %1")
                        .arg(QString::fromUtf8(error.what()).section('\n', 0, 0));
    return false;
  }
  diagram_digest_ = digest;
  const bool is_saved = document_.undo_stack().isClean() &&
                        (path_.isEmpty() || text_of(fresh) == text_of(document_.model()));
  if (!document_.edit({tr("Reload the diagram")}, [&](Model& model) { model = std::move(fresh); }))
    return true;
  if (is_saved) document_.undo_stack().setClean();
  Q_EMIT diagram_reloaded(remarks);
  return true;
}

void DocumentFile::expect_digest(const QByteArray& digest) {
  digest_ = digest;
  inspect();
}

DocumentFile::Disk DocumentFile::inspect() {
  stamps_ = stamps();
  Disk now = Disk::Same;
  if (!path_.isEmpty() && !QFileInfo::exists(path_)) {
    now = Disk::Vanished;
  } else if (digest_on_disk(path_) != digest_) {
    now = Disk::Changed;
  } else if (diagram_on_disk() != diagram_digest_ && !reload_diagram()) {
    now = Disk::DiagramChanged;
  }
  if (std::exchange(disk_, now) != now) Q_EMIT changed();
  return now;
}

void DocumentFile::poll() {
  if (stamps() != stamps_) inspect();
}

}  // namespace sojourn
