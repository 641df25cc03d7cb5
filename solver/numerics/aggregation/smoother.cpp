#include "solver/numerics/aggregation/smoother.h"

#include <algorithm>
#include <array>

#include "solver/numerics/lanes.h"

namespace sojourn {
namespace {

constexpr std::size_t kTileLength = 1024;
constexpr std::size_t kFewestTilesShared = 4;

/// `read(source)` gives a probability.
template <typename Arcs, typename Read>
[[gnu::always_inline]] inline void relax(const Inflows& chain, const Arcs arcs, double* x,
                                         std::size_t begin, std::size_t end, bool is_forward,
                                         const Read read) {
  const std::uint32_t* first = chain.first.data();
  const double* outflow = chain.outflow.data();
  const std::size_t step = is_forward ? 1 : -1;
  for (std::size_t left = end - begin, state = is_forward ? begin : end - 1; left > 0;
       --left, state += step) {
    double even = 0;
    double odd = 0;
    std::size_t k = first[state];
    for (const std::size_t last = first[state + 1]; k + 1 < last; k += 2) {
      even += arcs[k].rate * read(arcs[k].source);
      odd += arcs[k + 1].rate * read(arcs[k + 1].source);
    }
    if (k < first[state + 1]) even += arcs[k].rate * read(arcs[k].source);
    x[state] = (even + odd) * (1 / outflow[state]);
  }
}

struct Run {
  std::size_t begin = 0;
  std::size_t length = 0;
  const double* frozen = nullptr;  ///< Null if the tile reads only the run's own states.
};

template <typename Arcs>
SOJOURN_VECTORISED void relax_tile(const Inflows& chain, const Arcs arcs, double* x,
                                   std::size_t begin, std::size_t end, bool is_forward,
                                   const Run run) {
  if (run.frozen == nullptr) {
    relax(chain, arcs, x, begin, end, is_forward, [x](StateId source) { return x[source]; });
    return;
  }
  const std::array<const double*, 2> from{run.frozen, x};
  relax(chain, arcs, x, begin, end, is_forward, [&from, run](StateId source) {
    return from[source - run.begin < run.length ? 1 : 0][source];
  });
}

}  // namespace

Smoother::Smoother(const Inflows& chain, const Control& control)
    : chain_(&chain),
      control_(&control),
      tiles_(Slices::of_length(chain.size(), kTileLength)),
      runs_(Slices::per_thread(tiles_.count(), kFewestTilesShared)),
      imports_(tiles_.count()),
      exports_(tiles_.count()) {
  if (runs_.count() == 1) return;
  frozen_.grow(chain.size());
  std::vector<std::pair<StateId, StateId>> reach(runs_.count());
  runs_.run([&](std::size_t run, std::size_t first_tile, std::size_t end_tile) {
    const std::size_t begin = tiles_.begin(first_tile);
    const std::size_t end = tiles_.begin(end_tile);
    reach[run] = {begin, end - 1};
    for (std::size_t tile = first_tile; tile < end_tile; ++tile) {
      control.poll();
      StateId least = begin;
      StateId most = begin;
      chain.with_arcs([&](const auto arcs) {
        for (std::size_t k = chain.first[tiles_.begin(tile)],
                         last = chain.first[tiles_.begin(tile + 1)];
             k < last; ++k) {
          least = std::min(least, arcs[k].source);
          most = std::max(most, arcs[k].source);
        }
      });
      imports_[tile] = static_cast<char>(least < begin || most >= end);
      reach[run] = {std::min(reach[run].first, least), std::max(reach[run].second, most)};
    }
  });
  for (std::size_t run = 0; run < runs_.count(); ++run) {
    for (std::size_t tile = 0; tile < tiles_.count(); ++tile) {
      const bool is_own = tile >= runs_.begin(run) && tile < runs_.begin(run + 1);
      if (!is_own && tiles_.begin(tile + 1) > reach[run].first &&
          tiles_.begin(tile) <= reach[run].second)
        exports_[tile] = 1;
    }
  }
}

void Smoother::sweep(std::span<double> x, Direction direction) {
  if (runs_.count() > 1) {
    runs_.run([&](std::size_t /*run*/, std::size_t first_tile, std::size_t end_tile) {
      for (std::size_t tile = first_tile; tile < end_tile; ++tile) {
        if (exports_[tile] == 0) continue;
        std::copy(x.data() + tiles_.begin(tile), x.data() + tiles_.begin(tile + 1),
                  &frozen_[tiles_.begin(tile)]);
      }
    });
  }
  const bool is_forward = direction == Direction::Forward;
  runs_.run([&](std::size_t /*run*/, std::size_t first_tile, std::size_t end_tile) {
    const std::size_t begin = tiles_.begin(first_tile);
    for (std::size_t i = first_tile; i < end_tile; ++i) {
      if (i % 64 == 63) control_->poll();
      const std::size_t tile = is_forward ? i : first_tile + end_tile - 1 - i;
      const Run run{begin, tiles_.begin(end_tile) - begin,
                    imports_[tile] != 0 ? frozen_.data() : nullptr};
      chain_->with_arcs([&](const auto arcs) {
        relax_tile(*chain_, arcs, x.data(), tiles_.begin(tile), tiles_.begin(tile + 1), is_forward,
                   run);
      });
    }
  });
}

}  // namespace sojourn
