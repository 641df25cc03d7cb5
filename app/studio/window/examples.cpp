#include "app/studio/window/examples.h"

#include <QDir>
#include <QFile>

namespace sojourn {

const std::vector<Example>& examples() {
  static const std::vector<Example> all = {
      {"mm1k",
       QObject::tr("M/M/1/K queue"),
       QObject::tr("One exponential server: the smallest useful net."),
       false,
       {"Length", "lambda", "0.1:2:0.1", false}},
      {"md1k",
       QObject::tr("M/D/1/K queue"),
       QObject::tr("The same queue with a fixed service time."),
       false,
       {"Length", "lambda", "0.1:2:0.1", false}},
      {"mmppd2k",
       QObject::tr("MMPP/D/2/K net"),
       QObject::tr("Bursty traffic meets two deterministic servers."),
       false,
       {"Loss", "B", "75:300:25", true}},
      {"mmppd2k-uml",
       QObject::tr("MMPP/D/2/K diagram"),
       QObject::tr("The same system as a UML state diagram."),
       true,
       {"Loss", "B", "75:300:25", true}},
      {"cell",
       QObject::tr("Radio cell"),
       QObject::tr("Guard channels, with fixed times for attach and handover."),
       false,
       {"Blocking", "lambda", "0.1:0.6:0.025", true}},
      {"kanban",
       QObject::tr("Kanban line"),
       QObject::tr("Four production cells; the state space grows fast with N."),
       false,
       {"Throughput", "N", "1:3", false}},
  };
  return all;
}

const Example* find_example(const QString& name) {
  for (const Example& example : examples()) {
    if (example.name == name) return &example;
  }
  return nullptr;
}

ExampleFiles::ExampleFiles() {
  if (!folder_.isValid()) return;
  // A copy that fails is reported when its example cannot be read.
  for (const QFileInfo& file : QDir(":/examples").entryInfoList()) {
    QFile::copy(file.filePath(), folder_.filePath(file.fileName()));
  }
}

DocumentSource ExampleFiles::source_of(const Example& example) const {
  return {folder_.filePath(example.name + ".sjn"), {}, example.title};
}

}  // namespace sojourn
