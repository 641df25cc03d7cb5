#include "app/studio/files/recent_files.h"

#include <QFileInfo>
#include <QSettings>

namespace sojourn {
namespace {

constexpr auto kRecentKey = "recent";
constexpr auto kRecentMachinesKey = "recent-machines";
constexpr std::size_t kMostRecent = 8;

}  // namespace

std::vector<DocumentSource> recent_files() {
  std::vector<DocumentSource> sources;
  const QStringList pairs = QSettings().value(kRecentKey).toStringList();
  const QStringList machines = QSettings().value(kRecentMachinesKey).toStringList();
  for (qsizetype i = 0; i + 1 < pairs.size(); i += 2) {
    if (QFileInfo::exists(pairs[i]))
      sources.push_back({pairs[i], pairs[i + 1], {}, machines.value(i / 2)});
  }
  return sources;
}

void remember_file(const DocumentSource& source) {
  if (!source.example_title.isEmpty()) return;
  QStringList pairs{source.file, source.timing};
  QStringList machines{source.machine};
  for (const DocumentSource& earlier : recent_files()) {
    if (earlier != source && std::cmp_less(pairs.size(), 2 * kMostRecent)) {
      pairs << earlier.file << earlier.timing;
      machines << earlier.machine;
    }
  }
  QSettings().setValue(kRecentKey, pairs);
  QSettings().setValue(kRecentMachinesKey, machines);
}

void forget_recent_files() {
  QSettings().remove(kRecentKey);
  QSettings().remove(kRecentMachinesKey);
}

}  // namespace sojourn
