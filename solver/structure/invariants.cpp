#include "solver/structure/invariants.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "solver/expression/names.h"
#include "solver/model/effects.h"
#include "solver/structure/behaviour.h"

namespace sojourn {
namespace {

using Sparse = std::vector<Invariant::Member>;

/// A combination of the matrix's rows: its weights, and what it sums to.
struct Row {
  Sparse weights;
  Sparse sum;
};

std::int64_t entry(const Sparse& vector, std::size_t index) {
  const auto found = std::ranges::lower_bound(vector, index, {}, &Invariant::Member::index);
  return found != vector.end() && found->index == index ? found->weight : 0;
}

/// a x + b y. Entries are below 2^31, so nothing overflows.
Sparse mix(std::int64_t a, const Sparse& x, std::int64_t b, const Sparse& y) {
  std::map<std::size_t, std::int64_t> total;
  for (const auto& [index, weight] : x) total[index] += a * weight;
  for (const auto& [index, weight] : y) total[index] += b * weight;
  Sparse result;
  for (const auto& [index, weight] : total) {
    if (weight != 0) result.push_back({index, weight});
  }
  return result;
}

/// The positive combination of two rows that cancels a column; none if its numbers are too large.
std::optional<Row> cancel(const Row& up, const Row& down, std::size_t column) {
  const std::int64_t a = -entry(down.sum, column);
  const std::int64_t b = entry(up.sum, column);
  Row row{mix(a, up.weights, b, down.weights), mix(a, up.sum, b, down.sum)};
  std::int64_t divisor = 0;
  for (const Invariant::Member& member : row.weights) divisor = std::gcd(divisor, member.weight);
  for (Sparse* vector : {&row.weights, &row.sum}) {
    for (Invariant::Member& member : *vector) {
      member.weight /= divisor;
      if (std::abs(member.weight) > std::numeric_limits<std::int32_t>::max()) return std::nullopt;
    }
  }
  return row;
}

/// The column whose elimination makes the fewest new rows.
std::optional<std::size_t> next_column(const std::vector<Row>& rows, std::size_t columns) {
  std::vector<std::array<std::int64_t, 2>> signs(columns);
  for (const Row& row : rows) {
    for (const auto& [index, weight] : row.sum) ++signs[index][weight > 0 ? 0 : 1];
  }
  std::optional<std::size_t> best;
  const auto growth = [&](std::size_t i) {
    return signs[i][0] * signs[i][1] - signs[i][0] - signs[i][1];
  };
  for (std::size_t i = 0; i < columns; ++i) {
    if (signs[i][0] + signs[i][1] > 0 && (!best || growth(i) < growth(*best))) best = i;
  }
  return best;
}

/// Farkas's algorithm, in the form of Martinez and Silva: cancel one column at a time by positive
/// combinations, and keep only the rows of minimal support.
std::vector<Invariant> semiflows(std::vector<Row> rows, std::size_t columns, bool& is_complete,
                                 const Control& control, const Deadline& deadline) {
  const std::size_t most_rows = rows.size() + 2000;
  const auto covers = [](const Row& large, const Row& small) {
    return std::ranges::includes(large.weights, small.weights, {}, &Invariant::Member::index,
                                 &Invariant::Member::index);
  };
  while (const std::optional<std::size_t> column = next_column(rows, columns)) {
    control.poll();
    if (deadline.has_passed()) {
      std::erase_if(rows, [](const Row& row) { return !row.sum.empty(); });
      is_complete = false;
      break;
    }
    std::array<std::vector<Row>, 3> by_sign;
    for (Row& row : rows) {
      const std::int64_t sum = entry(row.sum, *column);
      by_sign[sum == 0 ? 0 : (sum > 0 ? 1 : 2)].push_back(std::move(row));
    }
    std::vector<Row> made;
    for (const Row& up : by_sign[1]) {
      for (const Row& down : by_sign[2]) {
        if (by_sign[0].size() + made.size() >= most_rows || deadline.has_passed()) {
          is_complete = false;
          break;
        }
        std::optional<Row> row = cancel(up, down, *column);
        is_complete = is_complete && row.has_value();
        if (row) made.push_back(std::move(*row));
      }
    }
    rows = std::move(by_sign[0]);
    std::ranges::stable_sort(made, {}, [](const Row& row) { return row.weights.size(); });
    for (Row& row : made) {
      control.poll();
      if (deadline.has_passed()) {
        is_complete = false;
        break;
      }
      if (std::ranges::none_of(rows, [&](const Row& other) { return covers(row, other); }))
        rows.push_back(std::move(row));
    }
  }
  std::vector<Invariant> found;
  found.reserve(rows.size());
  for (Row& row : rows) found.push_back({std::move(row.weights), 0});
  std::ranges::sort(found, [](const Invariant& a, const Invariant& b) {
    return std::ranges::lexicographical_compare(a.members, b.members, {}, &Invariant::Member::index,
                                                &Invariant::Member::index);
  });
  return found;
}

/// One side of the incidence matrix, by rows.
struct Side {
  explicit Side(std::size_t size) : changes(size), varies(size) {}

  [[nodiscard]] std::vector<Row> rows() const {
    std::vector<Row> result;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      Row row{{{i, 1}}, {}};
      for (const auto& [index, change] : changes[i]) {
        if (change != 0) row.sum.push_back({index, change});
      }
      if (!varies[i]) result.push_back(std::move(row));
    }
    return result;
  }

  std::vector<std::map<std::size_t, std::int64_t>> changes;
  std::vector<bool> varies;
};

/// The weighted tokens, if they are the same in all the states and do not overflow.
std::optional<std::int64_t> common_sum(const Invariant& invariant, const Outcomes& states) {
  std::optional<std::int64_t> common;
  for (std::size_t i = 0; i < states.size(); ++i) {
    std::int64_t sum = 0;
    for (const auto& [place, weight] : invariant.members) {
      if (__builtin_add_overflow(sum, weight * states.state(i)[place], &sum)) return std::nullopt;
    }
    if (common && *common != sum) return std::nullopt;
    common = sum;
  }
  return common;
}

template <typename Item>
std::map<std::string_view, std::size_t> indices_of(const std::vector<Item>& items) {
  std::map<std::string_view, std::size_t> indices;
  for (const Item& item : items) indices.emplace(item.name, indices.size());
  return indices;
}

}  // namespace

Invariants find_invariants(const System& net, const Control& control, const Deadline& deadline,
                           const std::vector<Start>& starts) {
  const Model& model = net.scope().model();
  if (model.chart) return {};
  const auto place_index = indices_of(model.places);
  const auto event_index = indices_of(model.events);
  Side places(model.places.size());
  Side transitions(model.events.size());
  for (const Arc& arc : model.arcs) {
    if (arc.inhibitor) continue;
    const bool takes = place_index.contains(arc.from);
    const std::size_t place = place_index.at(takes ? arc.from : arc.to);
    const std::size_t event = event_index.at(takes ? arc.to : arc.from);
    const Program times = net.scope().compile_or(arc.multiplicity, 1);
    if (!times.is_constant()) {
      places.varies[place] = transitions.varies[event] = true;
      continue;
    }
    transitions.changes[event][place] = places.changes[place][event] +=
        (takes ? -1 : 1) * std::llround(times({}));
  }
  for (std::size_t event = 0; event < model.events.size(); ++event) {
    for (const Update& update : updates_of(model.events[event])) {
      places.varies[place_index.at(update.place)] = transitions.varies[event] = true;
    }
  }

  Invariants found;
  found.of_places =
      semiflows(places.rows(), model.events.size(), found.is_complete, control, deadline);
  found.of_transitions =
      semiflows(transitions.rows(), model.places.size(), found.is_complete, control, deadline);
  const Outcomes initial = possible_starts(net, starts);
  found.bounds.resize(model.places.size());
  for (Invariant& invariant : std::exchange(found.of_places, {})) {
    const std::optional<std::int64_t> tokens = common_sum(invariant, initial);
    if (!tokens) {
      found.is_complete = false;
      continue;
    }
    invariant.tokens = *tokens;
    for (const auto& [place, weight] : invariant.members) {
      found.bounds[place] =
          std::min(found.bounds[place].value_or(invariant.tokens), invariant.tokens / weight);
    }
    found.of_places.push_back(std::move(invariant));
  }
  return found;
}

std::string describe(const Invariant& invariant, const Model& net, bool of_places) {
  std::string text;
  for (const auto& [index, weight] : invariant.members) {
    text += fmt::format("{}{}{}", text.empty() ? "" : " + ",
                        weight == 1 ? "" : fmt::format("{} ", weight),
                        spell_name(of_places ? net.places[index].name : net.events[index].name));
  }
  return of_places ? fmt::format("{} = {}", text, invariant.tokens) : text;
}

}  // namespace sojourn
