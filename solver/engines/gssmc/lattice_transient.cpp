#include "solver/engines/gssmc/lattice_transient.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numeric>

#include "solver/numerics/polynomials.h"

namespace sojourn {
namespace {

constexpr std::int64_t kStencil = 10;

/// Weights for consecutive edges or cells.
struct Stencil {
  std::int64_t first = 0;
  Vector weights;
  Vector rough;  ///< Without the point farthest off, to estimate the error of interpolation.

  /// For a position among `count` points that are numbered from `origin`.
  static Stencil around(double position, std::int64_t count, std::int64_t origin) {
    const std::int64_t size = std::min(kStencil, count);
    const std::int64_t first = std::clamp<std::int64_t>(
        static_cast<std::int64_t>(position) + 1 - size / 2, 0, count - size);
    const double x = position - static_cast<double>(first);
    const auto points = static_cast<std::size_t>(size);
    const bool drop_first = 2 * x > static_cast<double>(size - 1);
    Vector rough = interpolation_weights(points - 1, drop_first ? x - 1 : x);
    rough.insert(drop_first ? rough.begin() : rough.end(), 0);
    return {origin + first, interpolation_weights(points, x), std::move(rough)};
  }
  [[nodiscard]] std::int64_t end() const { return first + std::ssize(weights); }
  [[nodiscard]] bool covers(std::int64_t i) const { return i >= first && i < end(); }
  [[nodiscard]] double at(std::int64_t i, bool is_rough) const {
    return (is_rough ? rough : weights)[static_cast<std::size_t>(i - first)];
  }
};

/// One time asked for, and what has been gathered for it.
struct Reading {
  Reading(double at, const Grid& grid, bool with_firings) : time(at) {
    const auto unit = static_cast<std::int64_t>(time / grid.unit * (1 + 1e-12));
    const std::int64_t origin = unit * grid.cells;
    const double position = std::max(0.0, time / grid.step() - static_cast<double>(origin));
    unit_end = origin + grid.cells;
    edges = std::abs(position - std::round(position)) < 1e-12 * time / grid.step()
                ? Stencil{origin + std::llround(position), {1}, {1}}
                : Stencil::around(position, grid.cells + 1, origin);
    cells = with_firings ? Stencil::around(position - 0.5, grid.cells, origin)
                         : Stencil{edges.first, {}, {}};
  }

  double time;
  std::int64_t unit_end;
  Stencil edges;
  Stencil cells;
  std::array<Occupation, 2> now;  ///< By the weights, and by the rough ones.
  std::array<Occupation, 2> so_far;
  Vector jumps;  ///< By blurred clocks that run out at nearby edges.
};

class Pass {
 public:
  Pass(Lattice& lattice, const Task& task, std::span<const double> times)
      : lattice_(lattice),
        task_(task),
        times_(times),
        // A blurred firing at an exact time is spread over a few cells.
        margin_(lattice.has_blurred_anchor() ? 3 : 0),
        order_(lattice.configurations().size()),
        x_(lattice.size()),
        next_(lattice.size()),
        so_far_(task.graph.size()) {
    const auto& configurations = lattice.configurations();
    std::iota(order_.begin(), order_.end(), 0U);
    std::ranges::stable_sort(order_, {}, [&](std::uint32_t id) { return configurations[id].cell; });
    for (const auto& [id, initial] : lattice.initial()) {
      x_[configurations[id].offset + lattice.cells().position(initial.state)] +=
          initial.probability;
    }
  }

  std::vector<Evidence> run() && {
    for (;; ++edge_) {
      open_readings();
      read_edge();
      close_readings();
      if (results_.size() == times_.size()) return std::move(results_);
      cross_cell();
    }
  }

 private:
  void open_readings() {
    const double reach =
        static_cast<double>(edge_ + kStencil + margin_ + 1) * lattice_.grid().step();
    for (std::size_t i = results_.size() + open_.size(); i < times_.size() && times_[i] <= reach;
         ++i) {
      Reading& reading =
          open_.emplace_back(times_[i], lattice_.grid(), task_.rewards.any_per_firing());
      reading.jumps.resize(task_.graph.size());
      reading.now.fill(Occupation::none(task_.graph));
      reading.so_far.fill({reading.jumps, {}});
    }
  }

  void read_edge() {
    std::array<Vector, 2> known;
    const auto distribution = [&](bool after_firing) -> const Vector& {
      Vector& entry = known[after_firing ? 1 : 0];
      if (entry.empty()) entry = lattice_.distribution(x_, after_firing);
      return entry;
    };
    for (Reading& reading : open_) {
      for (std::size_t rough = 0; rough < 2 && reading.edges.covers(edge_); ++rough) {
        const double weight = reading.edges.at(edge_, rough == 1);
        add_scaled(reading.now[rough].time, weight, distribution(edge_ != reading.unit_end));
        add_scaled(reading.so_far[rough].time, weight, so_far_);
      }
      if (margin_ > 0 && edge_ + margin_ >= reading.edges.first &&
          edge_ < reading.edges.end() + margin_) {
        add_scaled(reading.jumps, 1, distribution(true));
        add_scaled(reading.jumps, -1, distribution(false));
      }
    }
  }

  void close_readings() {
    const Rewards& rewards = task_.rewards;
    const auto cells = static_cast<double>(edge_ + 1);
    const double rounding =
        (lattice_.mean_steps() + 2) * cells * std::numeric_limits<double>::epsilon();
    const double lost = cells * CellKernel::kCutoff;
    for (; !open_.empty() &&
           edge_ >= std::max(open_[0].edges.end() - 1 + margin_, open_[0].cells.end());
         open_.pop_front()) {
      Reading& reading = open_[0];
      const auto observe = [&](const std::array<Occupation, 2>& occupation) {
        Evidence evidence = rewards.observe(occupation[0], rounding, lost);
        if (sum(occupation[1].time) > 0) evidence.add_rival(rewards.rates(occupation[1]));
        return evidence;
      };
      Evidence now = observe(reading.now);
      if (margin_ > 0) {
        add_scaled(reading.now[0].time, 1, reading.jumps);
        now.add_rival(rewards.rates(reading.now[0]));
      }
      Evidence accumulated(rewards.size());
      if (rewards.any_accumulates() && reading.time > 0)
        accumulated.add(observe(reading.so_far), reading.time);
      results_.push_back(rewards.merge(now, accumulated));
    }
  }

  void cross_cell() {
    const double step = lattice_.grid().step();
    if (edge_ % 16 == 0) {
      task_.control.report({fmt::format("Clock lattice, step {:.3g}", step),
                            std::min(1.0, static_cast<double>(edge_) * step / times_.back())});
    }
    const bool observe =
        task_.rewards.any_accumulates() || std::ranges::any_of(open_, [&](const Reading& reading) {
          return reading.cells.covers(edge_);
        });
    Occupation occupation = observe ? Occupation::none(task_.graph) : Occupation{};
    std::ranges::fill(next_, 0);
    lattice_.run(order_, x_, next_, observe ? &occupation : nullptr);
    x_.swap(next_);
    add_scaled(so_far_, 1, occupation.time);
    for (Reading& reading : open_) {
      for (std::size_t rough = 0; rough < 2 && reading.cells.covers(edge_); ++rough) {
        add_scaled(reading.now[rough].firings, reading.cells.at(edge_, rough == 1) / step,
                   occupation.firings);
      }
    }
  }

  Lattice& lattice_;
  const Task& task_;
  std::span<const double> times_;
  std::int64_t margin_;
  std::vector<std::uint32_t> order_;
  Vector x_;
  Vector next_;
  Vector so_far_;
  std::int64_t edge_ = 0;
  std::deque<Reading> open_;
  std::vector<Evidence> results_;
};

}  // namespace

std::vector<Evidence> lattice_transient(Lattice& lattice, const Task& task,
                                        std::span<const double> times) {
  return Pass(lattice, task, times).run();
}

}  // namespace sojourn
