#pragma once

#include <QString>
#include <QTemporaryDir>
#include <vector>

#include "app/studio/plot/plot_form.h"

namespace sojourn {

/// A model of resources/examples.
struct Example {
  QString name;  ///< Its file is NAME.sjn.
  QString title;
  QString summary;
  bool is_diagram = false;
  PlotSuggestion plot;
};

const std::vector<Example>& examples();
/// Null if there is none of that name.
const Example* find_example(const QString& name);

/// The embedded examples as files, so that one can name another; removed with this object.
class ExampleFiles {
 public:
  ExampleFiles();

  [[nodiscard]] DocumentSource source_of(const Example& example) const;

 private:
  QTemporaryDir folder_;
};

}  // namespace sojourn
