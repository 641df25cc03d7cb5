#include "app/studio/gallery/examples.h"

#include <algorithm>

#include "editor/document/model_text.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

struct InstalledGallery {
  std::vector<Example> entries;
  QString fault;
};

const InstalledGallery& installed_gallery() {
  static const InstalledGallery gallery = []() -> InstalledGallery {
    try {
      return {read_gallery(), {}};
    } catch (const ModelError& error) {
      return {{}, to_qt(error.what())};
    }
  }();
  return gallery;
}

}  // namespace

const std::vector<Example>& examples() {
  return installed_gallery().entries;
}

QString examples_fault() {
  return installed_gallery().fault;
}

const Example* find_example(const QString& name) {
  const auto found = std::ranges::find(examples(), name.toStdString(), &Example::name);
  return found == examples().end() ? nullptr : &*found;
}

DocumentSource source_of(const Example& example) {
  return {qt_path(example.file), {}, to_qt(example.title)};
}

}  // namespace sojourn
