#pragma once

#include "app/studio/gallery/examples.h"
#include "app/studio/page/page.h"

class QGridLayout;
class QLabel;

namespace sojourn {

/// Ways to begin, recent files and the gallery. The window shows it while nothing is open, and as
/// a tab on request.
class StartPage : public Page {
  Q_OBJECT

 public:
  StartPage();

  [[nodiscard]] const DocumentSource& source() const override { return source_; }

 Q_SIGNALS:
  void example_chosen(const sojourn::Example& example, sojourn::ExampleView view);
  void file_chosen(const sojourn::DocumentSource& source);
  void new_wanted();
  void open_wanted();

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QLayout* make_head();
  QLayout* make_tutorial_links();

  DocumentSource source_;
  QLabel* recent_heading_;
  QGridLayout* recent_;
};

}  // namespace sojourn
