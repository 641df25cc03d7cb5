#include "editor/document/loading.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <utility>

namespace sojourn {
namespace {

// Bounds on the search for a timing file, which must stay quick in any folder.
constexpr qsizetype kMaxNeighbours = 200;
constexpr qint64 kMaxNeighbourBytes = 100'000;

std::filesystem::path to_path(const QString& file) {
  return QFile::encodeName(file).toStdString();
}

LoadedModel read_source(const DocumentSource& source) {
  LoadOptions options;
  if (!source.timing.isEmpty()) options.timing = to_path(source.timing);
  return load_model(to_path(source.file), options);
}

/// Whether the source's file is the diagram itself, and not a timing file that names it.
bool is_diagram_file(const Model& model, const DocumentSource& source) {
  if (!model.chart || !model.diagram) return false;
  const QFileInfo file(source.file);
  return !source.timing.isEmpty() || QString::fromStdString(model.diagram->file) == file.fileName();
}

bool is_bare_diagram(const Model& model, const DocumentSource& source) {
  return is_diagram_file(model, source) && source.timing.isEmpty() && model.events.empty();
}

bool links_to(const QFileInfo& candidate, const QFileInfo& diagram) {
  if (candidate.size() > kMaxNeighbourBytes) return false;
  try {
    const auto link = load_model(to_path(candidate.filePath())).model.diagram;
    return link && QFileInfo(candidate.dir(), QString::fromStdString(link->file)) == diagram;
  } catch (const std::runtime_error&) {
    return false;  // A neighbour's faults are no concern of this diagram.
  }
}

DocumentSource with_timing(DocumentSource source) {
  const QFileInfo diagram(source.file);
  const QFileInfo timing(diagram.dir(), diagram.completeBaseName() + ".timing");
  if (timing.isFile()) {
    source.timing = timing.filePath();
    return source;
  }
  QFileInfoList linked = diagram.dir().entryInfoList({"*.sjn"}, QDir::Files).mid(0, kMaxNeighbours);
  linked.removeIf([&](const QFileInfo& candidate) { return !links_to(candidate, diagram); });
  if (linked.size() == 1) source.file = linked.front().filePath();
  return source;
}

}  // namespace

std::unique_ptr<Document> load_document(DocumentSource source) {
  LoadedModel loaded = read_source(source);
  if (is_bare_diagram(loaded.model, source)) {
    if (DocumentSource timed = with_timing(source); timed != source) {
      source = std::move(timed);
      loaded = read_source(source);
    }
  }
  return std::make_unique<Document>(std::move(loaded), std::move(source));
}

bool takes_timing(const Document& document) {
  return is_diagram_file(document.model(), document.source());
}

bool lacks_timing(const Document& document) {
  return is_bare_diagram(document.model(), document.source());
}

}  // namespace sojourn
