#pragma once

#include <set>
#include <string>
#include <vector>

#include "solver/model/scope.h"

namespace sojourn {

/// The parameters that the model uses as counts: for tokens, multiplicities or servers, or to
/// compare with or bound a place or variable.
std::set<std::string> counting_parameters(const Model& model);

/// The values over which a parameter is moved.
struct SliderRange {
  std::string parameter;
  double from = 0;
  double to = 1;
  double step = 0;  ///< 0 for a slider that moves freely.
  bool logarithmic = false;
  bool operator==(const SliderRange&) const = default;

  /// The value at a share of the way from 0 to 1, on a step or with few digits.
  [[nodiscard]] double value_at(double share) const;
  [[nodiscard]] double share_of(double value) const;
};

/// Throws ModelError if the statement makes no sense.
SliderRange range_of(const Slider& slider, const Scope& scope);

/// One for each CONST: as its SLIDER says, or else around the value that the model gives it.
std::vector<SliderRange> slider_ranges(const Model& model);

/// Throws ModelError, with the likely mend, unless the name is that of a CONST or a BALANCE.
void require_parameter(const Model& model, const std::string& name, const SourceLocation& where);

}  // namespace sojourn
