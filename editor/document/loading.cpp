#include "editor/document/loading.h"

#include <QDir>
#include <QFileInfo>
#include <algorithm>
#include <utility>

#include "editor/document/model_text.h"
#include "importers/text/encoding.h"
#include "importers/text/file.h"

namespace sojourn {
namespace {

// Bounds on the search for a timing file, which must stay quick in any folder.
constexpr qsizetype kMaxNeighbours = 200;
constexpr qint64 kMaxNeighbourBytes = 100'000;

LoadedModel read_source(const DocumentSource& source) {
  LoadOptions options;
  options.machine = source.machine.toStdString();
  if (!source.timing.isEmpty()) options.timing = native_path(source.timing);
  try {
    return load_model(native_path(source.file), options);
  } catch (const ModelError& error) {
    // Faults in the text of the model language can be mended in the window.
    const std::string name = options.timing.value_or(native_path(source.file)).string();
    const bool is_in_text = std::ranges::all_of(error.diagnostics(), [&](const Diagnostic& fault) {
      return fault.where.file == name && fault.where.line > 0;
    });
    if (!is_in_text) throw;
    const std::string bytes = read_file(name);
    if (kind_of_file(bytes) != FileKind::Native) throw;
    std::string text = decode_text(bytes, name);
    // Once mended, a timing that does not name its diagram would be taken for a net.
    if (options.timing && text.find("DIAGRAM") == std::string::npos) throw;
    LoadedModel unread;
    set_draft(unread.model, std::move(text));
    return unread;
  }
}

/// Whether the source's file is the diagram itself, and not a timing file that names it.
bool is_diagram_file(const Model& model, const DocumentSource& source) {
  return model.chart && QFileInfo(diagram_file_of(model)) == QFileInfo(source.file);
}

bool is_bare_diagram(const Model& model, const DocumentSource& source) {
  return is_diagram_file(model, source) && source.timing.isEmpty() && model.events.empty() &&
         model.measures.empty();
}

bool links_to(const QFileInfo& candidate, const QFileInfo& diagram, const std::string& machine) {
  if (candidate.size() > kMaxNeighbourBytes) return false;
  try {
    const LoadedModel timing = load_model(native_path(candidate.filePath()));
    const auto& link = timing.model.diagram;
    return link && QFileInfo(candidate.dir(), QString::fromStdString(link->file)) == diagram &&
           timing.machine == machine;
  } catch (const std::runtime_error&) {
    return false;  // A neighbour's faults are no concern of this diagram.
  }
}

DocumentSource with_timing(DocumentSource source, const std::string& machine) {
  const QFileInfo diagram(source.file);
  const QFileInfo timing(diagram.dir(), diagram.completeBaseName() + ".timing");
  if (timing.isFile()) {
    source.timing = timing.filePath();
    return source;
  }
  QFileInfoList linked = diagram.dir().entryInfoList({"*.sjn"}, QDir::Files).mid(0, kMaxNeighbours);
  linked.removeIf(
      [&](const QFileInfo& candidate) { return !links_to(candidate, diagram, machine); });
  if (linked.size() == 1) source = {linked.front().filePath(), {}, {}};
  return source;
}

}  // namespace

std::unique_ptr<Document> load_document(DocumentSource source) {
  LoadedModel loaded = read_source(source);
  if (loaded.kind != FileKind::Native && loaded.machines.size() > 1 && source.machine.isEmpty() &&
      source.timing.isEmpty()) {
    throw ChoiceError("the file has several models", loaded.machines);
  }
  // Without a text of its own, Save asks for a name and cannot overwrite the other tool's file.
  if (loaded.kind == FileKind::ForeignNet) loaded.model.source = {};
  if (is_bare_diagram(loaded.model, source)) {
    if (DocumentSource timed = with_timing(source, loaded.machine); timed != source) {
      source = std::move(timed);
      loaded = read_source(source);
    }
  }
  if (loaded.model.chart && loaded.model.source.file.empty()) {
    // Messages then speak of the timing file, and not of the command line's way to name one.
    loaded.model.source.file = "timing";
  }
  for (Diagnostic& problem : loaded.problems) {
    problem.message = QString::fromStdString(problem.message)
                          .replace("with --timing", "and choose this as its timing file")
                          .toStdString();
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
