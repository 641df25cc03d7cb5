#include "editor/chart/chart_scene.h"

#include <QPainter>
#include <set>

#include "editor/canvas/arrow_item.h"
#include "editor/canvas/label_item.h"
#include "editor/chart/chart_text.h"
#include "editor/chart/vertex_item.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

class DividerItem : public QGraphicsLineItem {
 public:
  using QGraphicsLineItem::QGraphicsLineItem;

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
             QWidget* /*widget*/) override {
    QPen dashed(Theme::current().muted, 1);
    dashed.setDashPattern({6, 5});
    painter->setPen(dashed);
    painter->drawLine(line());
  }
};

}  // namespace

ChartScene::ChartScene(const Statechart& chart, const ChartLayout& layout, QObject* parent)
    : QGraphicsScene(parent) {
  std::set<int> composites;
  for (const Statechart::Region& region : chart.regions) composites.insert(region.owner);
  for (int i = 0; i < std::ssize(chart.vertices); ++i) {
    const bool composite = composites.contains(i);
    addItem(
        vertices_.emplace_back(new VertexItem(chart.vertices[i], layout.vertices[i], composite)));
    if (composite) vertices_.back()->setZValue(-1);
  }
  for (const QLineF& divider : layout.dividers) addItem(new DividerItem(divider));
  for (std::size_t i = 0; i < chart.transitions.size(); ++i) {
    ArrowItem* arrow = transitions_.emplace_back(new ArrowItem);
    arrow->set_path(layout.transitions[i].path);
    if (const QString text = transition_text(chart.transitions[i]); !text.isEmpty()) {
      auto* label = new LabelItem(text, chart_label_font(), &Theme::text, arrow, Qt::AlignLeft);
      label->set_opaque();
      label->centre_on(layout.transitions[i].label.center());
      label->setToolTip(plain_tooltip(to_qt(chart.transitions[i].label)));
    }
    addItem(arrow);
  }
}

}  // namespace sojourn
