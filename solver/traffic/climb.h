#pragma once

#include <deque>

#include "solver/traffic/expectation.h"

// Iterations that raise a BMAP's likelihood from one start.
//
// EM multiplies each rate by g / s, where g is the log-likelihood's derivative by it and s the
// expected time in its state. In the square roots of the rates that is a step along the gradient,
// scaled entry by entry; there a rate that belongs at 0 is an ordinary optimum, and none can turn
// negative. Acceleration takes that scaling as the first guess of limited-memory BFGS. A step that
// does not raise the likelihood is shortened once and then replaced by EM's, so none lowers it.

namespace sojourn::traffic {

class Climb {
 public:
  /// Rates that are 0 in the start stay 0, and no state is left faster than at `fastest`. The
  /// sample must outlive this.
  Climb(const Bmap& start, const Sample& sample, double fastest, bool accelerates,
        const Control& control);

  void iterate(const Control& control);

  [[nodiscard]] const Bmap& bmap() const { return now_.bmap; }
  [[nodiscard]] const Expectation& expectation() const { return now_.expectation; }
  [[nodiscard]] double log_likelihood() const { return history_.back(); }
  /// The log-likelihood at the start and after each iteration.
  [[nodiscard]] const Vector& history() const { return history_; }
  [[nodiscard]] std::size_t iterations() const { return history_.size() - 1; }
  /// What the last ten iterations added.
  [[nodiscard]] double recent_gain() const;
  [[nodiscard]] bool converged() const;

 private:
  struct Entry {
    std::size_t matrix = 0;
    std::size_t row = 0;
    std::size_t column = 0;
  };
  /// Vectors have one value for each entry that is free.
  struct Point {
    Bmap bmap;
    Vector roots;
    Expectation expectation = {};
    Vector gradient = {};
    Vector scaling = {};
  };
  struct Secant {
    Vector step;
    Vector change;  ///< Of the gradient, negated.
    double product = 0;
  };

  /// The point at `length` times the direction from here, with EM's initial probabilities.
  [[nodiscard]] Point along(const Vector& direction, double length, const Control& control) const;
  void evaluate(Point& point, const Control& control) const;
  [[nodiscard]] Vector bfgs_direction() const;
  bool try_bfgs(const Control& control);
  void move_to(Point point);

  const Sample* sample_;
  double fastest_;
  bool accelerates_;
  std::vector<Entry> free_;
  Point now_;
  Vector history_;
  std::deque<Secant> secants_;
  double stretch_ = 1;  ///< Grows while the likelihood does not curve downwards.
  bool is_stuck_ = false;
};

}  // namespace sojourn::traffic
