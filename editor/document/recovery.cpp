#include "editor/document/recovery.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QUuid>

#include "editor/document/model_text.h"
#include "importers/text/file.h"

namespace sojourn {
namespace {

constexpr int kRecoveryFormat = 1;

}  // namespace

RecoveryFile::RecoveryFile()
    : RecoveryFile(folder() + '/' + QUuid::createUuid().toString(QUuid::Id128) + ".json") {}

RecoveryFile::RecoveryFile(const QString& path) : path_(path), lock_(path + ".lock") {
  lock_.setStaleLockTime(0);  // Stale only once its program has ended, however old it is.
}

QString RecoveryFile::folder() {
  return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

std::vector<std::unique_ptr<RecoveryFile>> RecoveryFile::orphans() {
  std::vector<std::unique_ptr<RecoveryFile>> found;
  for (const QFileInfo& entry :
       QDir(folder()).entryInfoList({"*.json"}, QDir::Files, QDir::Time | QDir::Reversed)) {
    std::unique_ptr<RecoveryFile> file(new RecoveryFile(entry.filePath()));
    if (file->lock_.tryLock(0)) found.push_back(std::move(file));
  }
  return found;
}

void RecoveryFile::write(const UnsavedWork& work) {
  QDir().mkpath(folder());
  QFile::setPermissions(folder(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
  if (!lock_.isLocked() && !lock_.tryLock(0)) {
    throw ModelError({native_path(folder()).string()}, "cannot be written");
  }
  const QJsonObject record{{"format", kRecoveryFormat},
                           {"file", work.source.file},
                           {"timing", work.source.timing},
                           {"title", work.source.example_title},
                           {"machine", work.source.machine},
                           {"digest", QString::fromLatin1(work.digest.toHex())},
                           {"text", QString::fromStdString(work.text)}};
  write_file(native_path(path_), QJsonDocument(record).toJson().toStdString());
}

std::optional<UnsavedWork> RecoveryFile::read() const {
  QFile file(path_);
  if (!file.open(QIODevice::ReadOnly)) return std::nullopt;
  const QJsonObject record = QJsonDocument::fromJson(file.readAll()).object();
  if (record["format"].toInt() != kRecoveryFormat || !record["text"].isString())
    return std::nullopt;
  return UnsavedWork{{record["file"].toString(), record["timing"].toString(),
                      record["title"].toString(), record["machine"].toString()},
                     record["text"].toString().toStdString(),
                     QByteArray::fromHex(record["digest"].toString().toLatin1())};
}

void RecoveryFile::discard() {
  if (!lock_.isLocked()) return;
  QFile::remove(path_);
  lock_.unlock();
}

}  // namespace sojourn
