#include "app/studio/diagram/extension.h"

#include <QLabel>

#include "app/studio/diagram/shading.h"
#include "app/studio/diagram/timing_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/play/play_panel.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/chart_overlay.h"
#include "editor/document/loading.h"

namespace sojourn {
namespace {

void add_diagram_panels(DocumentPage& page) {
  if (!page.document().model().chart) return;
  auto* overlay = new ChartOverlay(page.view(), &page);
  auto* timing = new TimingPanel(page, *overlay);
  page.add_tab(timing, QObject::tr("Timing"));
  page.add_tab(new PlayPanel(page, *overlay), QObject::tr("Play"));

  QLabel* readout = plain_label({});
  readout->setAccessibleName(QObject::tr("Variables and clocks"));
  readout->setContentsMargins(10, 6, 10, 6);
  readout->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  QObject::connect(overlay, &ChartOverlay::described, readout, [readout](const QString& text) {
    readout->setText(text);
    readout->setVisible(!text.isEmpty());
  });
  for (QWidget* bar : std::initializer_list<QWidget*>{readout, new Shading(page, *overlay)}) {
    page.add_bar(bar, DocumentPage::Edge::Bottom);
    bar->hide();
  }
  if (lacks_timing(page.document())) page.bring_forward(timing);
}

}  // namespace

Extension diagram_extension() {
  return {nullptr, add_diagram_panels};
}

}  // namespace sojourn
