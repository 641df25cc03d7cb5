#pragma once

#include <QWidget>

#include "app/studio/window/examples.h"

namespace sojourn {

/// What the window shows while nothing is open: the examples, and a way to open a file.
class StartPage : public QWidget {
  Q_OBJECT

 public:
  explicit StartPage(QWidget* parent = nullptr);

 Q_SIGNALS:
  void example_chosen(const sojourn::Example& example);
  void open_wanted();
};

}  // namespace sojourn
