#include "solver/engines/gssmc/tracks.h"

#include <algorithm>
#include <numeric>

#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

/// Visits, perhaps more than once, the states that a cell passes, even for no time.
template <typename Visit>
void for_each_state(const CellLibrary& cells, std::uint32_t index, const Visit& visit) {
  const Cell& cell = cells[index];
  std::ranges::for_each(cells.states_of(index), visit);
  std::ranges::for_each(cell.state, visit);
  for (const auto* firings : {&cell.entry_firings, &cell.firings}) {
    for (const Cell::Firing& firing : *firings) visit(cells.graph().arcs[firing.arc].target);
  }
}

}  // namespace

Tracks::Tracks(Lattice& lattice) : lattice_(lattice) {
  constexpr double kBytesPerSite = 2000;
  const std::vector<Lattice::Configuration>& configurations = lattice.configurations();
  for (std::uint32_t id = 0; id < configurations.size(); ++id) {
    members_.resize(std::max<std::size_t>(members_.size(), configurations[id].track + 1));
    members_[configurations[id].track].push_back(id);
  }
  const std::size_t size = lattice.cells().graph().size();
  const double most_sites = available_memory() / kBytesPerSite;
  double sites = 0;
  std::vector<std::uint32_t> first(size + 2);
  std::vector<const void*> seen_by(size);
  for (std::vector<std::uint32_t>& members : members_) {
    std::ranges::stable_sort(members, {},
                             [&](std::uint32_t id) { return configurations[id].cell; });
    std::vector<StateId>& states = states_.emplace_back();
    const auto add = [&](StateId state) {
      if (std::exchange(seen_by[state], &members) == &members) return;
      states.push_back(state);
      ++first[state + 2];
    };
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::uint32_t cell = configurations[members[i]].cell;
      if (i == 0 || cell != configurations[members[i - 1]].cell)
        for_each_state(lattice.cells(), cell, add);
    }
    sites += static_cast<double>(states.size());
    if (sites > most_sites) return;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  track_of_site_.resize(first.back());
  for (std::uint32_t track = 0; track < states_.size(); ++track) {
    for (const StateId state : states_[track]) track_of_site_[first[state + 1]++] = track;
  }
  first_site_ = std::move(first);
}

std::uint32_t Tracks::site(std::uint32_t configuration, StateId state) const {
  const auto* tracks = track_of_site_.data();
  return static_cast<std::uint32_t>(
      std::lower_bound(tracks + first_site_[state], tracks + first_site_[state + 1],
                       lattice_.configurations()[configuration].track) -
      tracks);
}

EmbeddedChain::Sketch Tracks::sketch(std::span<const double> mass) const {
  const TangibleGraph& graph = lattice_.cells().graph();
  Vector time(track_of_site_.size());
  // One entry for each flow, sorted into rows at the end.
  std::vector<std::uint32_t> target;
  SparseRows flows;
  const auto add = [&](std::uint32_t from, std::uint32_t to, double flow) {
    if (flow == 0 || from == to) return;
    flows.add(from, flow);
    flows.end_row();
    target.push_back(to);
  };
  Occupation occupation = Occupation::none(graph);
  Vector out(mass.size());
  for (std::size_t track = 0; track < members_.size(); ++track) {
    const std::uint32_t own = members_[track].front();
    lattice_.run(members_[track], mass, out, &occupation);
    lattice_.count_anchored_firings(members_[track], mass, occupation);
    for (const StateId state : states_[track]) {
      const std::uint32_t from = site(own, state);
      time[from] = std::exchange(occupation.time[state], 0);
      for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc) {
        const ArcLabel& label = graph.labels[graph.arcs[arc].label];
        const double flow =
            time[from] * label.rate * label.probability + std::exchange(occupation.firings[arc], 0);
        if (flow != 0) add(from, site(own, graph.arcs[arc].target), flow);
      }
    }
    for (const std::uint32_t id : members_[track]) {
      for (const Lattice::Successor& successor : lattice_.successors(id)) {
        std::size_t entry = successor.offset;
        for (const StateId state :
             lattice_.cells().states_of(lattice_.configurations()[successor.configuration].cell)) {
          if (const double flow = std::exchange(out[entry++], 0); flow != 0)
            add(site(own, state), site(successor.configuration, state), flow);
        }
      }
    }
  }
  flows = flows.transposed(time.size());
  for (std::uint32_t& column : flows.column) column = target[column];
  return {{}, std::move(time), std::move(flows)};
}

}  // namespace sojourn
