#pragma once

#include <QTimer>
#include <QWidget>
#include <vector>

#include "app/studio/gallery/examples.h"
#include "editor/jobs/job.h"

class QGridLayout;
class QLabel;

namespace sojourn {

class ExampleCard;

/// The cards of all examples under their groups' headings, in as many columns as fit.
class GalleryView : public QWidget {
  Q_OBJECT

 public:
  GalleryView();

 Q_SIGNALS:
  void chosen(const sojourn::Example& example, sojourn::ExampleView view);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  void arrange(int columns);
  void draw_sketches();

  QGridLayout* grid_;
  std::vector<ExampleCard*> cards_;  ///< One for each of examples().
  std::vector<QLabel*> headings_;    ///< Likewise; null unless the example starts a group.
  int columns_ = 0;
  QTimer pause_;  ///< A window that goes straight on to a model draws no sketches.
  Job sketching_;
};

}  // namespace sojourn
