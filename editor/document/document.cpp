#include "editor/document/document.h"

#include <QFileInfo>
#include <utility>

namespace sojourn {

QString DocumentSource::title() const {
  return example_title.isEmpty() ? QFileInfo(file).fileName() : example_title;
}

Document::Document(LoadedModel loaded, DocumentSource source, QObject* parent)
    : QObject(parent),
      model_(std::make_shared<Model>(std::move(loaded.model))),
      source_(std::move(source)),
      problems_(std::move(loaded.problems)) {}

void Document::apply(Change change, const std::function<void(Model&)>& edit) {
  auto edited = std::make_shared<Model>(*model_);
  edit(*edited);
  model_ = std::move(edited);
  Q_EMIT changed(change);
}

}  // namespace sojourn
