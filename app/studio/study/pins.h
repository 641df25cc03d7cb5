#pragma once

#include <vector>

#include "solver/model/model.h"
#include "solver/study/figure.h"

namespace sojourn {

/// Curves that stay in the plot, to compare with what the next change brings.
class Pins {
 public:
  /// `values` are those of the parameters that the curves depend on.
  void add(const std::vector<Figure>& figures, const Settings& values);
  void clear() { pins_.clear(); }
  [[nodiscard]] bool empty() const { return pins_.empty(); }

  /// Adds those with the same axes, dashed, and labelled with the values that have changed since.
  void lay_over(Figure& figure, const Settings& values) const;

 private:
  struct Pin {
    std::vector<Figure> figures;
    Settings values;
  };
  std::vector<Pin> pins_;
};

}  // namespace sojourn
