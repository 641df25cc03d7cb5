#include "solver/engines/gssmc/lattice.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <unordered_map>

#include "solver/statespace/hash.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

double& lane_of(Lanes& entry, std::size_t lane) {
  return reinterpret_cast<double*>(&entry.v)[lane];
}

double& lane_of(OneLane& entry, std::size_t /*lane*/) {
  return entry.v;
}

}  // namespace

/// Finds the configurations that the initial ones lead to.
class Lattice::Builder {
  struct Tick {
    EventId event = 0;
    std::int32_t left = 0;  ///< Whole cells before the one in which it runs out.
    Cell::Rank rank = 0;
    Cell::Lineage lineage = 0;
    auto operator<=>(const Tick&) const = default;
  };
  using Ticks = std::vector<Tick>;

  struct TicksHash {
    std::size_t operator()(const Ticks& ticks) const {
      std::uint64_t hash = 1;
      for (const Tick& tick : ticks) {
        hash = hash_step(hash, (std::uint64_t{tick.event} << 44U) ^
                                   (static_cast<std::uint64_t>(tick.rank) << 32U) ^
                                   static_cast<std::uint64_t>(tick.left));
      }
      return hash;
    }
  };

  /// One toss that rounds a blurred delay.
  struct Rounding {
    std::tuple<Cell::Rank, Cell::Lineage, double> cause;
    double up = 0;
    std::vector<std::size_t> clocks;
  };

 public:
  Builder(Lattice& lattice, const Task& task)
      : lattice_(lattice),
        task_(task),
        period_(lattice.grid_.is_blurred ? 1 : lattice.grid_.cells),
        longest_(task.graph.events.size()) {
    constexpr double kMostTicks = 1e8;
    for (const ClockChange& change : task.graph.clock_changes) {
      for (const ClockChange::Start& start : change.starts) {
        const double ticks = std::ceil(start.delay / lattice.grid_.step());
        longest_[start.event] =
            std::max(longest_[start.event], static_cast<std::int32_t>(std::min(ticks, kMostTicks)));
      }
    }
    if (distinct_delays(task.graph).back() / lattice.grid_.step() > kMostTicks) {
      throw LimitError("their delays are too many orders of magnitude apart");
    }
  }

  void run() {
    for (const InitialState& initial : task_.graph.initial) {
      std::vector<Cell::Clock> clocks;
      for (const ClockChange::Start& clock : task_.graph.clock_changes[initial.clocks].starts) {
        clocks.push_back({clock.event, Cell::Clock::kNew, clock.delay, Cell::kElsewhere, 0, 0});
      }
      follow({}, clocks, 0, [&](std::uint32_t configuration, double probability) {
        lattice_.initial_.push_back(
            {configuration, {initial.state, initial.probability * probability, 0}});
      });
    }
    for (std::size_t id = 0; id < found_.size(); ++id) {
      if (id % 1024 == 0) watch(id);
      lattice_.configurations_[id].first_successor = lattice_.successors_.size();
      const std::uint32_t cell = lattice_.configurations_[id].cell;
      for (std::uint32_t exit = 0; exit < lattice_.cells_[cell].exits.size(); ++exit) {
        follow(*found_[id], lattice_.cells_[cell].exits[exit].clocks, 1,
               [&](std::uint32_t next, double probability) {
                 lattice_.successors_.push_back(
                     {exit, next, probability, lattice_.configurations_[next].offset});
               });
      }
    }
  }

 private:
  void watch(std::size_t id) const {
    task_.control.poll();
    if (id % 65536 != 0 || id == 0) return;
    if (lattice_.bytes() > available_memory()) {
      throw LimitError(fmt::format("their lattice needs more than {} of memory",
                                   format_bytes(lattice_.bytes())));
    }
    if (task_.deadline.left() < 0)
      throw LimitError("their lattice could not be built within the time limit");
  }

  /// Calls `reach(configuration, probability)` for what the clocks are after `elapsed` cells.
  template <typename Reach>
  void follow(const Ticks& before, const std::vector<Cell::Clock>& clocks, int elapsed,
              const Reach& reach) {
    constexpr std::size_t kMostRoundings = 12;
    ticks_.clear();
    roundings_.clear();
    for (const Cell::Clock& clock : clocks) {
      Tick tick{clock.event, 0, clock.rank, clock.lineage};
      if (clock.origin != Cell::Clock::kNew) {
        const Tick& old = before[static_cast<std::size_t>(clock.origin)];
        tick.left = old.left;
        if (clock.rank == Cell::kElsewhere) tick.rank = old.rank;
      } else {
        start(clock, tick);
      }
      tick.left -= elapsed;
      ticks_.push_back(tick);
    }
    if (roundings_.size() > kMostRoundings)
      throw LimitError("too many of them start together with unrelated delays");
    close_ranks();
    if (lattice_.grid_.is_blurred) close_lineages();
    for (std::size_t choice = 0; choice < std::size_t{1} << roundings_.size(); ++choice) {
      key_ = ticks_;
      double probability = 1;
      for (std::size_t i = 0; i < roundings_.size(); ++i) {
        const bool up = (choice >> i & 1U) != 0;
        for (const std::size_t clock : roundings_[i].clocks) key_[clock].left += up ? 1 : 0;
        probability *= up ? roundings_[i].up : 1 - roundings_[i].up;
      }
      if (probability > 0) reach(configuration_of(key_), probability);
    }
  }

  /// Sets the tick that is about to be added for a new clock.
  void start(const Cell::Clock& clock, Tick& tick) {
    const double cells = clock.delay / lattice_.grid_.step();
    tick.left = static_cast<std::int32_t>(cells * (1 + 1e-11));
    if (!lattice_.cells_.is_blurred(clock.delay)) return;
    // Equal delays that start together are rounded together, so that they still tie.
    const std::tuple cause{clock.rank, clock.lineage, clock.delay};
    auto rounding = std::ranges::find(roundings_, cause, &Rounding::cause);
    if (rounding == roundings_.end()) {
      const double up = cells - tick.left;
      rounding = roundings_.insert(rounding, {cause, up > 1e-11 * cells ? up : 0, {}});
    }
    rounding->clocks.push_back(ticks_.size());
    tick.lineage = static_cast<Cell::Lineage>(roundings_.begin() - rounding - 1);
  }

  /// Numbers the lineages of each rank in order. An anchored clock keeps 0 only while it is exact.
  void close_lineages() {
    std::vector<std::pair<Cell::Rank, Cell::Lineage>> seen{{0, 0}};
    for (Tick& tick : ticks_) {
      const std::pair own{tick.rank, tick.lineage};
      if (std::ranges::find(seen, own) == seen.end()) seen.push_back(own);
      tick.lineage = static_cast<Cell::Lineage>(
          std::count_if(seen.begin(), std::ranges::find(seen, own),
                        [&](const auto& other) { return other.first == own.first; }));
    }
  }

  /// Numbers the offsets from 1 without gaps, within each set of clocks that can meet in a cell.
  void close_ranks() {
    key_ = ticks_;
    for (Tick& tick : ticks_) {
      std::uint64_t lower = 0;
      for (const Tick& other : key_) {
        if (other.rank > 0 && other.rank <= tick.rank && (other.left - tick.left) % period_ == 0) {
          lower |= std::uint64_t{1} << static_cast<unsigned>(other.rank % 64);
        }
      }
      tick.rank = static_cast<Cell::Rank>(std::popcount(lower));
    }
  }

  /// The clocks' places within the unit, counted from the one that makes the list least.
  std::uint32_t track_of(const Ticks& ticks) {
    Ticks least;
    Ticks places;
    for (const Tick& origin : ticks) {
      places = ticks;
      for (Tick& place : places)
        place.left = ((place.left - origin.left) % period_ + period_) % period_;
      std::ranges::sort(places);
      if (least.empty() || places < least) least.swap(places);
    }
    return tracks_.try_emplace(std::move(least), static_cast<std::uint32_t>(tracks_.size()))
        .first->second;
  }

  std::uint32_t configuration_of(const Ticks& ticks) {
    const auto [entry, is_new] =
        index_.try_emplace(ticks, static_cast<std::uint32_t>(found_.size()));
    if (!is_new) return entry->second;
    Cell::Pattern pattern;
    std::int32_t age = -1;
    for (const Tick& tick : ticks) {
      pattern.push_back({tick.event, tick.left % period_ == 0 ? tick.rank : Cell::kElsewhere,
                         tick.left == 0, tick.lineage});
      age = std::max(age, longest_[tick.event] - tick.left);
      lattice_.has_blurred_anchor_ |= tick.lineage != 0 && tick.rank == 0;
    }
    const std::uint32_t cell = lattice_.cells_.find(pattern);
    lattice_.configurations_.push_back({cell, age, track_of(ticks), lattice_.size_, 0});
    lattice_.size_ += lattice_.cells_.states_of(cell).size();
    found_.push_back(&entry->first);
    return entry->second;
  }

  Lattice& lattice_;
  const Task& task_;
  int period_;  ///< Clocks can meet if their cells left differ by a multiple of this.
  std::vector<std::int32_t> longest_;
  std::unordered_map<Ticks, std::uint32_t, TicksHash> index_;
  std::unordered_map<Ticks, std::uint32_t, TicksHash> tracks_;
  std::vector<const Ticks*> found_;
  Ticks ticks_;
  Ticks key_;
  std::vector<Rounding> roundings_;
};

Lattice::Lattice(CellLibrary& cells, Grid grid, const Task& task)
    : cells_(cells), grid_(grid), control_(task.control) {
  Builder(*this, task).run();
  std::vector<std::size_t> uses(cells.size());
  for (const Configuration& configuration : configurations_) ++uses[configuration.cell];
  for (std::uint32_t cell = 0; cell < uses.size(); ++cell) {
    if (uses[cell] == 0) continue;
    const double steps = cells[cell].chain.fastest_rate() * grid.step();
    mean_steps_ = std::max(mean_steps_, steps);
    seconds_ += CellKernel::seconds(cells[cell], steps) *
                    (1 + 1.5 * static_cast<double>(uses[cell]) / kLanes) +
                3e-9 * static_cast<double>(uses[cell] * (cells[cell].state.size() + 10));
    has_blurred_tie_ |= !cells[cell].blurred_ties.empty();
  }
  kernels_.resize(cells.size());
}

double Lattice::bytes() const {
  return 40 * static_cast<double>(size_) + 200 * static_cast<double>(configurations_.size()) +
         2 * static_cast<double>(sizeof(Successor) * successors_.size());
}

std::span<Lattice::Successor> Lattice::successors(std::size_t configuration) {
  const std::size_t first = configurations_[configuration].first_successor;
  const bool is_last = configuration + 1 == configurations_.size();
  return std::span(successors_)
      .subspan(first,
               (is_last ? successors_.size() : configurations_[configuration + 1].first_successor) -
                   first);
}

void Lattice::run(std::span<const std::uint32_t> order, std::span<const double> in,
                  std::span<double> out, Occupation* occupation) {
  const bool in_place = in.data() == out.data();
  constexpr std::size_t kBatchesPerThread = 8;
  wave_.resize(thread_count() == 1 ? 1 : kBatchesPerThread * thread_count());
  std::size_t batches = 0;
  const auto flush = [&] {
    run_wave(std::span(wave_).first(std::exchange(batches, 0)), in, out, occupation);
  };
  const auto latest = [&]() -> std::vector<std::uint32_t>& {
    return wave_[batches - 1].configurations;
  };
  for (const std::uint32_t id : order) {
    const Configuration& configuration = configurations_[id];
    if (in_place && batches > 0 && configurations_[latest().front()].age != configuration.age)
      flush();
    const auto entries =
        in.subspan(configuration.offset, cells_.states_of(configuration.cell).size());
    if (std::ranges::all_of(entries, [](double entry) { return entry == 0; })) continue;
    if (batches == 0 || latest().size() == kLanes ||
        configurations_[latest().front()].cell != configuration.cell) {
      if (batches == wave_.size()) flush();
      wave_[batches++].configurations.clear();
    }
    latest().push_back(id);
  }
  flush();
}

// Batches may lead to the same configurations, so only one thread delivers, and always in order.
void Lattice::run_wave(std::span<Batch> wave, std::span<const double> in, std::span<double> out,
                       Occupation* occupation) {
  constexpr double kSecondsWorthSharing = 4e-5;
  control_.poll();
  double seconds = 0;
  for (const Batch& batch : wave) {
    const std::uint32_t cell = configurations_[batch.configurations.front()].cell;
    if (!kernels_[cell]) kernels_[cell].emplace(cells_[cell], grid_.step());
    if (seconds < kSecondsWorthSharing) seconds += CellKernel::seconds(cells_[cell], mean_steps_);
  }
  const auto carry_one = [&](std::size_t i) {
    wave[i].with_vectors(
        [&](auto& vectors) { carry(wave[i].configurations, vectors, in, occupation != nullptr); });
  };
  const bool is_shared = seconds >= kSecondsWorthSharing;
  if (is_shared) in_parallel(wave.size(), carry_one);
  for (std::size_t i = 0; i < wave.size(); ++i) {
    if (!is_shared) carry_one(i);
    wave[i].with_vectors(
        [&](auto& vectors) { deliver(wave[i].configurations, vectors, out, occupation); });
  }
}

template <typename Entry>
void Lattice::carry(std::span<const std::uint32_t> batch, CellVectors<Entry>& vectors,
                    std::span<const double> in, bool observe) const {
  const std::uint32_t index = configurations_[batch.front()].cell;
  const Cell& cell = cells_[index];
  vectors.start.assign(cell.state.size(), {});
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    const double* entries = &in[configurations_[batch[lane]].offset];
    for (std::size_t i = 0; i < cell.entry.rows(); ++i) {
      cell.entry.for_row(i, [&](std::uint32_t node, double share) {
        lane_of(vectors.start[node], lane) += share * entries[i];
      });
    }
  }
  kernels_[index]->run(vectors, observe);
}

template <typename Entry>
void Lattice::deliver(std::span<const std::uint32_t> batch, CellVectors<Entry>& vectors,
                      std::span<double> out, Occupation* occupation) {
  const Cell& cell = cells_[configurations_[batch.front()].cell];
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    for (const Successor& successor : successors(batch[lane])) {
      for (const std::uint32_t node : cell.exits[successor.exit].nodes) {
        out[successor.offset + cells_.position(cell.state[node])] +=
            successor.probability * lane_of(vectors.end[node], lane);
      }
    }
  }
  if (occupation == nullptr) return;
  for (std::size_t node = 0; node < cell.state.size(); ++node)
    occupation->time[cell.state[node]] += vectors.time[node].total();
  for (const Cell::Firing& firing : cell.firings)
    occupation->firings[firing.arc] += firing.mean * vectors.passing[firing.node].total();
}

void Lattice::count_anchored_firings(std::span<const std::uint32_t> configurations,
                                     std::span<const double> x, Occupation& occupation) const {
  for (const std::uint32_t id : configurations) {
    for (const Cell::Firing& firing : cells_[configurations_[id].cell].entry_firings) {
      occupation.firings[firing.arc] += firing.mean * x[configurations_[id].offset + firing.node];
    }
  }
}

Vector Lattice::distribution(std::span<const double> x, bool after_firing) const {
  Vector result(cells_.graph().size());
  for (const Configuration& configuration : configurations_) {
    const Cell& cell = cells_[configuration.cell];
    const std::vector<StateId>& states = cells_.states_of(configuration.cell);
    for (std::size_t i = 0; i < states.size(); ++i) {
      const double mass = x[configuration.offset + i];
      if (after_firing) {
        cell.entry.for_row(
            i, [&](std::uint32_t node, double share) { result[cell.state[node]] += share * mass; });
      } else {
        result[states[i]] += mass;
      }
    }
  }
  return result;
}

}  // namespace sojourn
