#pragma once

#include <QString>
#include <span>

#include "editor/document/document.h"

namespace sojourn {

/// An expression that some items of a net have.
struct FormulaProperty {
  const char* label;
  const char* when_empty;  ///< What it means to leave it out.
  /// Null if the item has no such thing.
  const Formula* (*of)(const Model& model, ItemRef item);
  bool is_rare = false;  ///< Shown only on request, or where it is given.

  /// Sets it in those of the items that have it.
  void set(Model& model, const Selection& items, const Formula& formula) const;
};

std::span<const FormulaProperty> formula_properties();

/// Such as "2 places, 1 arc".
QString selection_summary(const Selection& items);

}  // namespace sojourn
