#include "solver/numerics/aggregation/coarsening.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "solver/numerics/lanes.h"

namespace sojourn {
namespace {

constexpr std::size_t kStatesPerPoll = 1U << 16U;
constexpr std::uint32_t kUngrouped = std::numeric_limits<std::uint32_t>::max();

BigArray<StateId> strongest_sources(const Inflows& chain, std::span<const double> x,
                                    const Control& control) {
  BigArray<StateId> parent(chain.size());
  Slices::of_length(chain.size(), 8192).run([&](std::size_t, std::size_t begin, std::size_t end) {
    control.poll();
    chain.with_arcs([&](const auto arcs) {
      for (std::size_t state = begin; state < end; ++state) {
        double most = -1;
        StateId best = 0;
        for (std::size_t k = chain.first[state], last = chain.first[state + 1]; k < last; ++k) {
          const double flow = arcs[k].rate * x[arcs[k].source];
          best += (arcs[k].source - best) * static_cast<StateId>(flow > most);
          most = std::max(most, flow);
        }
        parent[state] = best;
      }
    });
  });
  return parent;
}

/// Cuts the trees, from their leaves up, wherever `size` states have gathered. Afterwards the root
/// of each piece is its own parent.
void cut_trees(BigArray<StateId>& parent, std::size_t size, const Control& control) {
  struct Node {
    std::uint32_t waiting;  ///< Children not yet done.
    std::uint32_t gathered;
  };
  constexpr std::uint32_t kDone = std::numeric_limits<std::uint32_t>::max();
  BigArray<Node> nodes(parent.size());
  for (const StateId above : parent) ++nodes[above].waiting;
  const auto finish = [&](StateId state) {
    const StateId above = parent[state];
    nodes[state].waiting = kDone;
    if (++nodes[state].gathered >= size) {
      parent[state] = state;
    } else {
      nodes[above].gathered += nodes[state].gathered;
    }
    return above;
  };
  for (StateId leaf = 0; leaf < parent.size(); ++leaf) {
    if (leaf % kStatesPerPoll == 0) control.poll();
    for (StateId state = leaf; nodes[state].waiting == 0; --nodes[state].waiting)
      state = finish(state);
  }
  // Only cycles are left. What remains of one joins the last piece cut from it, if it is small.
  for (StateId first = 0; first < parent.size(); ++first) {
    if (nodes[first].waiting == kDone) continue;
    StateId state = first;
    bool was_cut = false;
    while (parent[state] != first) {
      const StateId below = std::exchange(state, finish(state));
      was_cut |= parent[below] == below;
    }
    nodes[state].waiting = kDone;
    if (!was_cut || 2 * (nodes[state].gathered + 1) > size + 1) parent[state] = state;
  }
}

/// The arcs into each group's members.
template <typename Arcs>
struct GroupedArcs {
  Arcs arcs;
  const std::uint32_t* first;
  const std::uint32_t* first_member;
  std::span<const StateId> members;

  /// The members lie far apart, so their arcs are fetched ahead.
  template <typename Visit>
  [[gnu::always_inline]] void for_each(std::size_t group, const Visit& visit) const {
    constexpr std::size_t kAhead = 8;
    for (std::size_t m = first_member[group], stop = first_member[group + 1]; m < stop; ++m) {
      if (m + 2 * kAhead < members.size()) {
        __builtin_prefetch(&first[members[m + 2 * kAhead]]);
        arcs.prefetch(first[members[m + kAhead]]);
        arcs.prefetch(first[members[m + kAhead]] + kAhead);
      }
      for (std::size_t k = first[members[m]], last = first[members[m] + 1]; k < last; ++k)
        visit(arcs[k]);
    }
  }
};

template <typename Arcs>
SOJOURN_VECTORISED void add_up_groups(const GroupedArcs<Arcs> fine, const double* x,
                                      const std::uint32_t* group, std::size_t begin,
                                      std::size_t end, Inflows& coarse, double* inflow,
                                      double* outflow) {
  // Keeps the coarse chain irreducible where flows underflow.
  constexpr double kLeastFlow = 1e-290;
  const std::uint32_t* first = coarse.first.data();
  const StateId* sources = coarse.sources.data();
  double* flows = coarse.rates.data();
  for (std::size_t target = begin; target < end; ++target) {
    fine.for_each(target,
                  [=](Inflows::Arc arc) { inflow[group[arc.source]] += arc.rate * x[arc.source]; });
    inflow[target] = 0;
    for (std::size_t k = first[target], last = first[target + 1]; k < last; ++k) {
      const double flow = std::exchange(inflow[sources[k]], 0) + kLeastFlow;
      flows[k] = flow;
      outflow[sources[k]] += flow;
    }
  }
}

}  // namespace

Coarsening::Coarsening(const Inflows& fine, std::span<const double> x, std::size_t group_size,
                       const Control& control)
    : fine_(fine), control_(control) {
  BigArray<StateId> parent = strongest_sources(fine, x, control);
  cut_trees(parent, group_size, control);
  // Groups are numbered by their first members, which keeps neighbours near each other.
  group_.grow(fine.size());
  std::ranges::fill(group_, kUngrouped);
  std::uint32_t groups = 0;
  for (StateId state = 0; state < fine.size(); ++state) {
    if (state % kStatesPerPoll == 0) control.poll();
    StateId known = state;
    while (group_[known] == kUngrouped && parent[known] != known) known = parent[known];
    if (group_[known] == kUngrouped) group_[known] = groups++;
    for (StateId at = state; at != known; at = parent[at]) group_[at] = group_[known];
  }
  members_ = std::move(parent);
  list_members(groups);
  find_arcs();
}

void Coarsening::list_members(std::size_t groups) {
  first_member_.grow(groups + 2);
  for (const std::uint32_t group : group_) ++first_member_[group + 2];
  std::partial_sum(first_member_.begin(), first_member_.end(), first_member_.begin());
  control_.poll();
  for (StateId state = 0; state < group_.size(); ++state)
    members_[first_member_[group_[state] + 1]++] = state;
  coarse_.first.grow(groups + 1);
  coarse_.outflow.grow(groups);
}

void Coarsening::find_arcs() {
  const std::size_t groups = coarse_.size();
  runs_ = Slices::per_thread(groups, 1 + 8192 * groups / fine_.size());
  scratch_.resize(runs_->count());
  std::vector<BigArray<StateId>> found(runs_->count());
  runs_->run([&](std::size_t run, std::size_t begin, std::size_t end) {
    BigArray<std::uint32_t> last_seen(groups);
    BigArray<StateId>& sources = found[run];
    std::size_t count = 0;
    fine_.with_arcs([&](auto arcs) {
      const GroupedArcs<decltype(arcs)> fine{arcs, fine_.first.data(), first_member_.data(),
                                             members_};
      // A group may be listed once more than it is counted.
      BigArray<StateId> listed(groups + 1);
      for (std::uint32_t target = begin; target < end; ++target) {
        if (target % 1024 == 0) control_.poll();
        std::size_t length = 0;
        last_seen[target] = target + 1;
        fine.for_each(target, [&length, target, list = listed.data(), seen = last_seen.data(),
                               group = group_.data()](Inflows::Arc arc) {
          const std::uint32_t source = list[length] = group[arc.source];
          length += static_cast<std::size_t>(std::exchange(seen[source], target + 1) != target + 1);
        });
        sources.grow(count + length);
        std::copy_n(listed.data(), length, sources.data() + std::exchange(count, count + length));
        coarse_.first[target + 1] = static_cast<std::uint32_t>(length);
      }
    });
    Scratch& scratch = scratch_[run];
    scratch = {BigArray<double>(groups), BigArray<double>(groups), begin, end};
    for (std::size_t k = 0; k < count; ++k) {
      scratch.begin = std::min<std::size_t>(scratch.begin, sources[k]);
      scratch.end = std::max<std::size_t>(scratch.end, sources[k] + 1);
    }
  });
  std::partial_sum(coarse_.first.begin(), coarse_.first.end(), coarse_.first.begin());
  coarse_.sources.grow(coarse_.arcs());
  runs_->run([&](std::size_t run, std::size_t begin, std::size_t end) {
    const BigArray<StateId> sources = std::move(found[run]);
    std::copy_n(sources.data(), coarse_.first[end] - coarse_.first[begin],
                coarse_.sources.data() + coarse_.first[begin]);
  });
  coarse_.rates.grow(coarse_.arcs());
}

void Coarsening::add_up(std::span<const double> x) {
  constexpr std::size_t kStretch = 8192;
  runs_->run([&](std::size_t run, std::size_t begin, std::size_t end) {
    Scratch& scratch = scratch_[run];
    std::fill(scratch.outflow.data() + scratch.begin, scratch.outflow.data() + scratch.end, 0);
    for (std::size_t from = begin; from < end; from += kStretch) {
      control_.poll();
      fine_.with_arcs([&](auto arcs) {
        const GroupedArcs<decltype(arcs)> fine{arcs, fine_.first.data(), first_member_.data(),
                                               members_};
        add_up_groups(fine, x.data(), group_.data(), from, std::min(from + kStretch, end), coarse_,
                      scratch.inflow.data(), scratch.outflow.data());
      });
    }
  });
  runs_->run([&](std::size_t /*run*/, std::size_t begin, std::size_t end) {
    std::fill(coarse_.outflow.data() + begin, coarse_.outflow.data() + end, 0);
    for (const Scratch& scratch : scratch_) {
      for (std::size_t group = std::max(begin, scratch.begin); group < std::min(end, scratch.end);
           ++group)
        coarse_.outflow[group] += scratch.outflow[group];
    }
  });
}

void Coarsening::rescale(std::span<double> x, std::span<const double> factors) const {
  Slices::per_thread(x.size(), 1U << 14U).run([&](std::size_t, std::size_t begin, std::size_t end) {
    for (std::size_t state = begin; state < end; ++state) x[state] *= factors[group_[state]];
  });
}

}  // namespace sojourn
