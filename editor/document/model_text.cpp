#include "editor/document/model_text.h"

#include <QFile>
#include <string_view>
#include <utility>

#include "importers/formats.h"
#include "importers/native/reader.h"

namespace sojourn {
namespace {

/// Stands for the file of a text that no reader has accepted.
constexpr std::string_view kDraftFile = "//draft";

}  // namespace

std::filesystem::path native_path(const QString& file) {
  return QFile::encodeName(file).toStdString();
}

QString qt_path(const std::filesystem::path& file) {
  return QFile::decodeName(file.c_str());
}

bool has_draft(const Model& model) {
  return model.source.file == kDraftFile;
}

void set_draft(Model& model, std::string text) {
  model.source = {std::string(kDraftFile), std::move(text)};
}

std::string text_of(const Model& model) {
  if (has_draft(model)) return model.source.text;
  try {
    Model said = native::read_document(model.source.text, {}).model;
    said.chart = model.chart;
    return said == model ? model.source.text : write_model(model);
  } catch (const ModelError&) {
    return write_model(model);
  }
}

Model model_of(const std::string& text, const QString& file) {
  const std::filesystem::path path = native_path(file);
  // Unlike read_model(), this takes no other format that the text may happen to be in.
  Model model = native::read_document(text, path.string()).model;
  if (model.diagram) model.chart = read_model(text, path).model.chart;
  return model;
}

void take_text(Model& model, std::string text, const QString& file) {
  try {
    model = model_of(text, file);
  } catch (const std::runtime_error&) {
    set_draft(model, std::move(text));
  }
}

QString diagram_file_of(const Model& model) {
  if (!model.chart) return {};
  for (const Statechart::Vertex& vertex : model.chart->vertices) {
    if (!vertex.origin.where.file.empty()) return qt_path(vertex.origin.where.file);
  }
  if (!model.diagram || has_draft(model)) return {};
  return qt_path(std::filesystem::path(model.source.file).parent_path() / model.diagram->file);
}

}  // namespace sojourn
