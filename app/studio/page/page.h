#pragma once

#include <QWidget>
#include <functional>

#include "editor/document/document.h"

namespace sojourn {

/// The tab of one file, whether or not it could be read.
class Page : public QWidget {
  Q_OBJECT

 public:
  using QWidget::QWidget;

  [[nodiscard]] virtual const DocumentSource& source() const = 0;
  /// Whether closing the page would lose something.
  virtual bool has_unsaved_work() { return false; }
  /// What that is, as a sentence.
  [[nodiscard]] virtual QString unsaved_work() const { return {}; }
  /// Asks what it must without blocking. `then` runs only once the work is saved.
  virtual void save_work(const std::function<void()>& then) { then(); }
  /// The user has closed the page, so nothing of it is to be restored.
  virtual void give_up_work() {}

 Q_SIGNALS:
  /// The user wants to choose a timing file for the diagram.
  void timing_wanted();
  void reload_wanted();
};

}  // namespace sojourn
