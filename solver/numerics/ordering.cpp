#include "solver/numerics/ordering.h"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <limits>
#include <numeric>

#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

/// A row's pattern is the union of the paths in the elimination tree from its neighbours up to it.
std::optional<EliminationPlan> fill_in(const SparseRows& out, const SparseRows& in,
                                       const std::vector<std::uint32_t>& order, double budget,
                                       const Control& control) {
  constexpr double kBytesPerEntry = 48;
  constexpr double kAlwaysFits = 1e6;
  const std::size_t size = order.size();
  const double most_entries = budget < kAlwaysFits ? budget : available_memory() / kBytesPerEntry;
  std::vector<std::uint32_t> position(size);
  for (std::uint32_t i = 0; i < size; ++i) position[order[i]] = i;
  struct Column {
    std::uint32_t parent = kNone;
    std::uint32_t seen = kNone;  ///< The last row with an entry in it.
    std::uint32_t height = 0;
  };
  std::vector<Column> columns(size);
  EliminationPlan plan;
  plan.order = order;
  plan.first.push_back(0);
  for (std::uint32_t row = 0; row < size; ++row) {
    if (row % 256 == 0) control.poll();
    const auto climb = [&](std::uint32_t neighbour, double /*rate*/) {
      for (std::uint32_t k = position[neighbour]; k < row && columns[k].seen != row;
           k = columns[k].parent) {
        columns[k].seen = row;
        if (columns[k].parent == kNone) columns[k].parent = row;
        plan.lower.push_back(k);
        plan.operations += 2.0 * columns[k].height++ + 1;
      }
    };
    out.for_row(plan.order[row], climb);
    in.for_row(plan.order[row], climb);
    plan.first.push_back(plan.lower.size());
    if (plan.operations > budget || static_cast<double>(plan.lower.size()) > most_entries) {
      return std::nullopt;
    }
  }
  for (std::size_t row = 0; row < size; ++row) {
    if (row % 256 == 0) control.poll();
    std::sort(plan.lower.data() + plan.first[row], plan.lower.data() + plan.first[row + 1]);
  }
  return plan;
}

std::vector<std::uint32_t> minimum_degree_order(const SparseRows& rates) {
  const auto size = static_cast<int>(rates.rows());
  std::vector<Eigen::Triplet<float>> entries;
  entries.reserve(rates.entries() + rates.rows());
  for (int row = 0; row < size; ++row) {
    entries.emplace_back(row, row, 1);
    rates.for_row(static_cast<std::size_t>(row), [&](std::uint32_t column, double /*rate*/) {
      entries.emplace_back(row, static_cast<int>(column), 1);
    });
  }
  Eigen::SparseMatrix<float> pattern(size, size);
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  return {permutation.indices().begin(), permutation.indices().end()};
}

}  // namespace

std::optional<EliminationPlan> plan_elimination(const SparseRows& rates, double budget,
                                                const Control& control) {
  // Finding a minimum-degree order costs about as much as this many multiplications for each arc,
  // and it cannot be interrupted.
  constexpr double kOrderingCost = 300;
  constexpr double kMostArcsOrdered = 2e6;
  const auto arcs = static_cast<double>(rates.entries() + rates.rows());
  const SparseRows in = rates.transposed(rates.rows());
  std::vector<std::uint32_t> reversed(rates.rows());
  std::iota(reversed.rbegin(), reversed.rend(), 0U);
  if (kOrderingCost * arcs >= budget || arcs > kMostArcsOrdered) {
    return fill_in(rates, in, reversed, budget, control);
  }
  if (auto banded = fill_in(rates, in, reversed, kOrderingCost * arcs, control)) return banded;
  auto ordered = fill_in(rates, in, minimum_degree_order(rates), budget, control);
  auto banded = fill_in(rates, in, reversed, ordered ? ordered->operations : budget, control);
  return banded ? std::move(banded) : std::move(ordered);
}

}  // namespace sojourn
