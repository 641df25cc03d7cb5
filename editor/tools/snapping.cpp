#include "editor/tools/snapping.h"

#include <QPainter>
#include <cmath>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/theme/theme.h"
#include "editor/tools/net_editor.h"

namespace sojourn {

void Snap::paint(QPainter& painter) const {
  QColor colour = Theme::current().accent;
  colour.setAlpha(130);
  painter.setPen(QPen(colour, 0, Qt::DashLine));
  for (const QLineF& guide : guides) painter.drawLine(guide);
}

Snap snap(const NetEditor& editor, const Pointer& pointer, const Selection& moving,
          std::vector<QPointF> also) {
  constexpr double kPullInPixels = 11;
  const QPointF wish = pointer.at;
  if (!editor.snaps() || pointer.modifiers.testFlag(Qt::AltModifier)) return {wish.toPoint(), {}};

  const QRectF sight = editor.view().visible_rect();
  const auto add_nodes = [&](ItemRef::Kind kind, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const QPointF centre = position_of(editor.net(), {kind, i});
      if (sight.contains(centre) && !moving.contains({kind, i})) also.push_back(centre);
    }
  };
  add_nodes(ItemRef::Kind::Place, editor.net().places.size());
  add_nodes(ItemRef::Kind::Event, editor.net().events.size());

  const double step = editor.view().grid_step();
  const double pull = kPullInPixels / editor.view().zoom();
  const auto nearest_in_line = [&](auto coordinate) {
    std::optional<QPointF> best;
    for (const QPointF other : also) {
      if (std::abs(coordinate(other - wish)) > pull) continue;
      if (!best || (other - wish).manhattanLength() < (*best - wish).manhattanLength())
        best = other;
    }
    return best;
  };
  const std::optional<QPointF> column = nearest_in_line([](QPointF point) { return point.x(); });
  const std::optional<QPointF> row = nearest_in_line([](QPointF point) { return point.y(); });
  Snap snapped{{column ? column->x() : step * std::round(wish.x() / step),
                row ? row->y() : step * std::round(wish.y() / step)},
               {}};
  for (const std::optional<QPointF>& other : {column, row}) {
    if (other) snapped.guides.emplace_back(snapped.at, *other);
  }
  return snapped;
}

}  // namespace sojourn
