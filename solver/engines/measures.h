#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/statespace/system.h"

namespace sojourn {

/// Terms and measures are summed and combined in extended precision, so that a small difference
/// such as `1 - Accepted / Offered` keeps its digits.
using Wide = long double;

/// A model's measures, as functions of the terms that an engine computes.
class Measures {
 public:
  /// Throws ModelError with the faults of all measures.
  explicit Measures(const System& system);

  [[nodiscard]] std::size_t size() const { return trees_.size(); }
  [[nodiscard]] const std::string& name(std::size_t measure) const { return names_[measure]; }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// The event of a Throughput term.
  [[nodiscard]] EventId event_of(std::size_t term) const { return events_[term]; }
  /// The terms that a measure reads, ascending.
  [[nodiscard]] const std::vector<std::size_t>& terms_of(std::size_t measure) const {
    return used_[measure];
  }

  struct Value {
    Wide value = 0;
    Wide error = 0;  ///< From `term_errors` and from rounding, to first order.
  };
  /// A measure from the values of all terms, of which an undefined one is NaN. `term_errors`, if
  /// given, are independent absolute errors.
  [[nodiscard]] Value evaluate(std::size_t measure, std::span<const Wide> terms,
                               std::span<const Wide> term_errors = {}) const;

 private:
  std::vector<std::string> names_;
  std::vector<Tree> trees_;
  std::vector<std::vector<std::size_t>> used_;
  std::vector<Term> terms_;
  std::vector<EventId> events_;
};

/// As Measures::evaluate, for any tree.
Measures::Value evaluate_tree(const Tree& tree, std::span<const Wide> inputs,
                              std::span<const Wide> errors);
/// The inputs that a tree reads, ascending.
std::vector<std::size_t> inputs_of(const Tree& tree);

}  // namespace sojourn
