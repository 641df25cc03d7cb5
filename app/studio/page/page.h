#pragma once

#include <QWidget>

#include "editor/document/document.h"

namespace sojourn {

/// The tab of one file, whether or not it could be read.
class Page : public QWidget {
  Q_OBJECT

 public:
  using QWidget::QWidget;

  [[nodiscard]] virtual const DocumentSource& source() const = 0;

 Q_SIGNALS:
  /// The user wants to choose a timing file for the diagram.
  void timing_wanted();
  void reload_wanted();
};

}  // namespace sojourn
