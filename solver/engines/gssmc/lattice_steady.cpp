#include "solver/engines/gssmc/lattice_steady.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "solver/engines/embedded/steady.h"
#include "solver/engines/gssmc/tracks.h"
#include "solver/statespace/components.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

class LatticeChain final : public EmbeddedChain {
 public:
  LatticeChain(Lattice& lattice, const Task& task)
      : lattice_(lattice),
        configurations_(lattice.configurations()),
        first_point_(configurations_.size(), kNoPoint) {
    for (const auto& initial : lattice.initial()) add_points(initial.first);
    for (std::size_t id = 0; id < configurations_.size(); ++id) {
      for (Lattice::Successor& successor : lattice.successors(id)) {
        if (configurations_[successor.configuration].age > configurations_[id].age) continue;
        successor.offset = lattice.size() + add_points(successor.configuration);
      }
    }
    layout_.initial.resize(layout_.state.size());
    for (const auto& [id, initial] : lattice.initial()) {
      layout_.initial[first_point_[id] + lattice.cells().position(initial.state)] +=
          initial.probability;
    }
    classify(task);
    order_.resize(configurations_.size());
    std::iota(order_.begin(), order_.end(), 0U);
    std::ranges::sort(order_, {}, [&](std::uint32_t id) {
      return std::pair(configurations_[id].age, configurations_[id].cell);
    });
    const double ages = configurations_[order_.back()].age + 2;
    layout_.seconds = 2 * lattice.seconds();
    layout_.rounding =
        (lattice.mean_steps() + 2) * ages * std::numeric_limits<double>::epsilon() / 2;
    layout_.lost = ages * CellKernel::kCutoff;
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }

  void advance(std::span<const double> x, std::span<double> next, Occupation* occupation) override {
    mass_.assign(lattice_.size() + x.size(), 0);
    for (const std::uint32_t id : with_points_) {
      std::copy_n(&x[first_point_[id]], states_of(id).size(), &mass_[configurations_[id].offset]);
    }
    lattice_.run(order_, mass_, mass_, occupation);
    if (occupation != nullptr) lattice_.count_anchored_firings(order_, mass_, *occupation);
    std::ranges::copy(std::span(mass_).last(x.size()), next.begin());
  }

  Sketch detailed_sketch(const TangibleGraph& graph, std::span<const double> x) override {
    if (!tracks_) tracks_.emplace(lattice_);
    if (!tracks_->is_affordable()) return plain_sketch(graph, x);
    Vector next(x.size());
    advance(x, next, nullptr);
    Sketch sketch = tracks_->sketch(mass_);
    for (const std::uint32_t id : with_points_) {
      for (const StateId state : states_of(id)) sketch.site.push_back(tracks_->site(id, state));
    }
    return sketch;
  }

 private:
  static constexpr std::size_t kNoPoint = std::numeric_limits<std::size_t>::max();

  [[nodiscard]] const std::vector<StateId>& states_of(std::size_t id) const {
    return lattice_.cells().states_of(configurations_[id].cell);
  }

  std::size_t add_points(std::uint32_t id) {
    if (first_point_[id] == kNoPoint) {
      first_point_[id] = layout_.state.size();
      layout_.state.insert(layout_.state.end(), states_of(id).begin(), states_of(id).end());
      with_points_.push_back(id);
    }
    return first_point_[id];
  }

  /// The graph searched has, for each configuration, its entries and then its cell's nodes.
  void classify(const Task& task) {
    constexpr double kBytesPerNode = 50;
    const CellLibrary& cells = lattice_.cells();
    std::vector<std::size_t> first{0};
    for (std::size_t id = 0; id < configurations_.size(); ++id) {
      first.push_back(first.back() + states_of(id).size() +
                      cells[configurations_[id].cell].state.size());
    }
    const double bytes = kBytesPerNode * static_cast<double>(first.back());
    if (first.back() >= Components::kTransient || !fits_in_memory(bytes)) {
      throw LimitError("their lattice needs " + format_bytes(bytes) + " of memory");
    }
    std::vector<std::uint32_t> owner;
    for (std::uint32_t id = 0; id < configurations_.size(); ++id) owner.resize(first[id + 1], id);
    std::vector<std::vector<std::uint32_t>> exit_of(cells.size());
    for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
      exit_of[cell].assign(cells[cell].state.size(), Components::kUnreached);
      for (std::uint32_t exit = 0; exit < cells[cell].exits.size(); ++exit) {
        for (const std::uint32_t node : cells[cell].exits[exit].nodes) exit_of[cell][node] = exit;
      }
    }
    const auto entry_node = [&](std::uint32_t id, StateId state) {
      return static_cast<std::uint32_t>(first[id] + cells.position(state));
    };
    std::vector<std::uint32_t> roots;
    for (const auto& [id, initial] : lattice_.initial())
      roots.push_back(entry_node(id, initial.state));

    const Components components =
        find_components(first.back(), roots, [&](std::uint32_t at, const auto& visit) {
          if (at % 16384 == 0) task.control.poll();
          const std::uint32_t id = owner[at];
          const Cell& cell = cells[configurations_[id].cell];
          const auto first_node = static_cast<std::uint32_t>(first[id] + cell.entry.rows());
          const auto within = [&](std::uint32_t node, double /*weight*/) {
            visit(first_node + node);
          };
          if (at < first_node) {
            cell.entry.for_row(at - first[id], within);
            return;
          }
          const std::uint32_t node = at - first_node;
          cell.chain.rates.for_row(node, within);
          cell.passing.for_row(node, within);
          const std::uint32_t exit = exit_of[configurations_[id].cell][node];
          const std::span<const Lattice::Successor> successors = lattice_.successors(id);
          for (auto next =
                   std::ranges::lower_bound(successors, exit, {}, &Lattice::Successor::exit);
               next != successors.end() && next->exit == exit; ++next) {
            visit(entry_node(next->configuration, cell.state[node]));
          }
        });
    const std::vector<std::uint32_t> part = components.closed_classes();
    layout_.classes = components.closed_count();
    for (const std::uint32_t id : with_points_) {
      layout_.part.insert(layout_.part.end(), &part[first[id]],
                          &part[first[id]] + states_of(id).size());
    }
    layout_.possible = Occupation::none(task.graph);
    for (std::size_t id = 0; id < configurations_.size(); ++id) {
      const Cell& cell = cells[configurations_[id].cell];
      const auto is_closed = [&](std::size_t node) {
        return part[first[id] + cell.entry.rows() + node] < layout_.classes;
      };
      for (std::size_t node = 0; node < cell.state.size(); ++node) {
        if (is_closed(node)) layout_.possible.time[cell.state[node]] = 1;
      }
      for (const Cell::Firing& firing : cell.entry_firings) {
        if (part[first[id] + firing.node] < layout_.classes)
          layout_.possible.firings[firing.arc] = 1;
      }
      for (const Cell::Firing& firing : cell.firings) {
        if (is_closed(firing.node)) layout_.possible.firings[firing.arc] = 1;
      }
    }
  }

  Lattice& lattice_;
  const std::vector<Lattice::Configuration>& configurations_;
  Layout layout_;
  std::vector<std::size_t> first_point_;
  std::vector<std::uint32_t> with_points_;
  std::vector<std::uint32_t> order_;
  std::optional<Tracks> tracks_;
  Vector mass_;  ///< A lattice vector, then the points.
};

/// Rounding may let a clock win a narrow race that it always loses. If the state of the race is
/// then left for good, every lattice agrees on a wrong long run, however rare the mistake.
bool may_leak(const Lattice& lattice, const Occupation& possible) {
  const TangibleGraph& graph = lattice.cells().graph();
  const auto is_left = [&](StateId state) {
    return sum(std::span(possible.firings)
                   .subspan(graph.first_arc[state], graph.arcs_of(state).size())) == 0;
  };
  return lattice.has_blurred_tie() &&
         std::ranges::any_of(lattice.configurations(), [&](const auto& configuration) {
           return std::ranges::any_of(lattice.cells()[configuration.cell].blurred_ties, is_left);
         });
}

}  // namespace

Evidence lattice_steady(Lattice& lattice, const Task& task, Lessons& lessons) {
  // Extrapolation magnifies the errors of its parts.
  constexpr double kMargin = 300;
  Task inner = task;
  inner.excess = [&](const Evidence& evidence) { return kMargin * task.excess(evidence); };
  LatticeChain chain(lattice, task);
  Evidence evidence = embedded_steady(chain, inner, lessons).evidence.front();
  if (may_leak(lattice, chain.layout().possible)) evidence.distrust();
  return evidence;
}

}  // namespace sojourn
