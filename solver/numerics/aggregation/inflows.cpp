#include "solver/numerics/aggregation/inflows.h"

#include <algorithm>
#include <numeric>

#include "solver/statespace/parallel.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {
namespace {

constexpr std::size_t kPollPeriod = 1U << 16U;

/// Counts the arcs into each state, then puts them in place. `each_arc(state, visit)` calls
/// `visit(target, rate, code)` for the arcs that are kept.
///
/// Each thread owns a run of targets. It reads only the tiles of sources that lead there, which in
/// a breadth-first numbering are mostly its own.
template <typename EachArc, typename Allocate, typename Put>
void transpose(Inflows& into, std::size_t size, const EachArc& each_arc, const Allocate& allocate,
               const Put& put, const Control& control) {
  const Slices tiles = Slices::of_length(size, 4096);
  const Slices owners = Slices::per_thread(size, 1U << 15U);
  std::vector<std::pair<StateId, StateId>> reach(tiles.count());
  into.outflow.grow(size);
  tiles.run([&](std::size_t tile, std::size_t begin, std::size_t end) {
    control.poll();
    StateId least = size;
    StateId most = 0;
    for (std::size_t state = begin; state < end; ++state) {
      double total = 0;
      each_arc(state, [&](StateId target, double rate, std::uint32_t /*code*/) {
        total += rate;
        least = std::min(least, target);
        most = std::max(most, target);
      });
      into.outflow[state] = total;
    }
    reach[tile] = {least, most};
  });
  const auto for_all = [&](const auto& visit) {
    owners.run([&](std::size_t /*owner*/, std::size_t begin, std::size_t end) {
      for (std::size_t tile = 0; tile < tiles.count(); ++tile) {
        if (reach[tile].second < begin || reach[tile].first >= end) continue;
        control.poll();
        for (std::size_t state = tiles.begin(tile), last = tiles.begin(tile + 1); state < last;
             ++state) {
          each_arc(state, [&](StateId target, double rate, std::uint32_t code) {
            if (target - begin < end - begin)
              visit(static_cast<StateId>(state), target, rate, code);
          });
        }
      }
    });
  };
  into.first.grow(size + 1);
  std::uint32_t* next = into.first.data() + 1;
  for_all([next](StateId, StateId target, double, std::uint32_t) { ++next[target]; });
  std::uint32_t total = 0;
  for (std::size_t state = 0; state < size; ++state) total += std::exchange(next[state], total);
  allocate(total);
  for_all([&, next](StateId source, StateId target, double rate, std::uint32_t code) {
    put(next[target]++, source, rate, code);
  });
}

}  // namespace

Inflows Inflows::of(const TangibleGraph& graph, const Control& control) {
  Inflows result;
  for (const ArcLabel& label : graph.labels) result.rates.push_back(label.rate * label.probability);
  const std::uint32_t* first = graph.first_arc.data();
  const double* rates = result.rates.data();
  graph.arcs.with_words([&](auto arcs) {
    const auto each_arc = [=](std::size_t state, const auto& visit) {
      for (std::size_t k = first[state], end = first[state + 1]; k < end; ++k) {
        const GraphArc arc = arcs[k];
        if (arc.target != state && rates[arc.label] > 0)
          visit(arc.target, rates[arc.label], arc.label);
      }
    };
    const auto allocate = [&](std::size_t total) {
      if (total == 0) return;
      result.coded.make_room(total, {static_cast<StateId>(graph.size() - 1),
                                     static_cast<std::uint32_t>(graph.labels.size() - 1)});
    };
    const auto put = [&](std::size_t k, StateId source, double /*rate*/, std::uint32_t code) {
      result.coded.set(k, {source, code});
    };
    transpose(result, graph.size(), each_arc, allocate, put, control);
  });
  return result;
}

Inflows Inflows::of(const Chain& chain, const Control& control) {
  Inflows result;
  const auto each_arc = [&](std::size_t state, const auto& visit) {
    chain.rates.for_row(state, [&](StateId target, double rate) { visit(target, rate, 0); });
  };
  const auto allocate = [&](std::size_t total) {
    result.sources.grow(total);
    result.rates.grow(total);
  };
  const auto put = [&](std::size_t k, StateId source, double rate, std::uint32_t /*code*/) {
    result.sources[k] = source;
    result.rates[k] = rate;
  };
  transpose(result, chain.size(), each_arc, allocate, put, control);
  return result;
}

Chain Inflows::chain() const {
  SparseRows rows;
  rows.column.reserve(arcs());
  rows.value.reserve(arcs());
  with_arcs([&](const auto& arc) {
    for (std::size_t state = 0; state < size(); ++state) {
      for (std::size_t k = first[state]; k < first[state + 1]; ++k)
        rows.add(arc[k].source, arc[k].rate);
      rows.end_row();
    }
  });
  return {rows.transposed(size()), Vector(size())};
}

// A scan reads the arcs in the order in which they are stored. Only states that are found behind
// it go on a stack.
bool Inflows::all_lead_to(StateId state, const Control& control) const {
  BigArray<std::uint8_t> marks(size());
  std::uint8_t* is_found = marks.data();
  std::vector<StateId> behind;
  std::size_t done = 0;
  is_found[state] = 1;
  with_arcs([&](const auto arc) {
    for (StateId scan = 0; scan < size(); ++scan) {
      if (is_found[scan] != 0) behind.push_back(scan);
      while (!behind.empty()) {
        const StateId next = behind.back();
        behind.pop_back();
        if (++done % kPollPeriod == 0) control.poll();
        for (std::size_t k = first[next], end = first[next + 1]; k < end; ++k) {
          const StateId source = arc[k].source;
          if ((source < scan) & (is_found[source] == 0)) behind.push_back(source);
          is_found[source] = 1;
        }
      }
    }
  });
  return done == size();
}

}  // namespace sojourn
