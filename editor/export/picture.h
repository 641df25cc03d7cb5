#pragma once

#include <QColor>
#include <QFont>
#include <QPainterPath>
#include <QPen>
#include <variant>
#include <vector>

#include "solver/model/model.h"
#include "solver/statespace/control.h"

class QGraphicsScene;

namespace sojourn {

/// A drawing as plain shapes and text in light colours, from back to front, in drawing units.
struct Picture {
  struct Shape {
    QPainterPath path;
    QPen pen;
    QColor fill;  ///< Invalid for none.
  };
  struct Text {
    QString text;   ///< One line.
    QPointF start;  ///< Of its baseline.
    double width = 0;
    QFont font;
    QColor colour;
    /// A line of a block that is flush left. Other text keeps its centre if the font changes.
    bool is_flush_left = false;
  };

  std::vector<std::variant<Shape, Text>> marks;
  QRectF bounds;  ///< Close around all marks.
};

/// What the scene's items paint, without its background.
Picture record_picture(const QGraphicsScene& scene);

/// A net with its initial marking, or a diagram. What has no position is laid out first.
/// Throws LimitError if that fails, or if there is nothing to draw.
Picture draw_model(const Model& model, const Settings& settings);

}  // namespace sojourn
