#pragma once

#include <QPointF>
#include <QRectF>
#include <optional>

#include "editor/document/document.h"

namespace sojourn {

class NetScene;

/// What lies under the pointer.
struct Hit {
  /// The Value is a transition's rate and clauses, or an arc's multiplicity.
  enum class Part { Body, Name, Value, Bend };
  ItemRef item;
  Part part = Part::Body;
  /// The bend point; on an arc's body, the index that a new one would have there.
  std::size_t bend = 0;
};

/// Nodes go before bend points, those before text, and text before arcs. `slack` is how far the
/// point may miss a line.
std::optional<Hit> hit_at(const NetScene& scene, QPointF point, double slack);
/// The nearest place or transition whose centre is within reach.
std::optional<ItemRef> node_near(const NetScene& scene, QPointF point, double reach);
/// The nodes and notes that touch the rectangle, the arcs between such nodes, and, if there are no
/// such nodes, the arcs that cross it.
Selection items_in(const NetScene& scene, const QRectF& rectangle);

}  // namespace sojourn
