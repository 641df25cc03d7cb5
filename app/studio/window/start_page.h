#pragma once

#include <QWidget>

#include "app/studio/window/examples.h"

class QGridLayout;
class QLabel;

namespace sojourn {

/// What the window shows while nothing is open: ways to begin, recent files and the examples.
class StartPage : public QWidget {
  Q_OBJECT

 public:
  explicit StartPage(QWidget* parent = nullptr);

 Q_SIGNALS:
  void example_chosen(const sojourn::Example& example);
  void file_chosen(const sojourn::DocumentSource& source);
  void new_wanted();
  void open_wanted();

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QLabel* recent_heading_;
  QGridLayout* recent_;
};

}  // namespace sojourn
