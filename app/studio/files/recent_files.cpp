#include "app/studio/files/recent_files.h"

#include <QFileInfo>
#include <QSettings>

namespace sojourn {
namespace {

constexpr auto kRecentKey = "recent";
constexpr std::size_t kMostRecent = 8;

}  // namespace

std::vector<DocumentSource> recent_files() {
  std::vector<DocumentSource> sources;
  const QStringList pairs = QSettings().value(kRecentKey).toStringList();
  for (qsizetype i = 0; i + 1 < pairs.size(); i += 2) {
    if (QFileInfo::exists(pairs[i])) sources.push_back({pairs[i], pairs[i + 1], {}});
  }
  return sources;
}

void remember_file(const DocumentSource& source) {
  if (!source.example_title.isEmpty()) return;
  QStringList pairs{source.file, source.timing};
  for (const DocumentSource& earlier : recent_files()) {
    if (earlier != source && std::cmp_less(pairs.size(), 2 * kMostRecent)) {
      pairs << earlier.file << earlier.timing;
    }
  }
  QSettings().setValue(kRecentKey, pairs);
}

void forget_recent_files() {
  QSettings().remove(kRecentKey);
}

}  // namespace sojourn
