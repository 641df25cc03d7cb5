#include "solver/engines/gssmc/collocation_chain.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace sojourn {
namespace {

constexpr double kPairCutoff = 1e-26;

/// How long the older clock still runs when the younger starts at each age.
Vector times_left(const GaussRule& rule, double delay) {
  Vector times(rule.nodes.rbegin(), rule.nodes.rend());
  scale(times, delay);
  return times;
}

}  // namespace

CollocationChain::CollocationChain(const ClockPairs& pairs, std::size_t ages, const Task& task)
    : pairs_(pairs),
      task_(task),
      ages_(ages),
      rule_(ages),
      first_fresh_(pairs.classes[0].nodes.size()),
      first_second_(first_fresh_ + pairs.classes[1].nodes.size()),
      idle_outflow_(pairs.classes[0].within.outflow()),
      pair_carrier_(pairs.classes[2].within, times_left(rule_, pairs.delay), kPairCutoff),
      single_carrier_(pairs.classes[1].within, rule_, pairs.delay, kPairCutoff, task.control),
      source_(pairs.classes[1].nodes.size() * ages) {
  lay_out();
}

double CollocationChain::seconds(const ClockPairs& pairs, std::size_t ages) {
  return LanePropagator::seconds(pairs.classes[2].within, ages, pairs.delay / 2) +
         Collocator::seconds(pairs.classes[1].within, ages, pairs.delay) +
         1e-8 * static_cast<double>(ages * pairs.classes[2].nodes.size() +
                                    pairs.classes[0].nodes.size());
}

void CollocationChain::lay_out() {
  const auto add = [&](std::size_t clocks, const std::vector<std::uint32_t>& parts,
                       std::size_t copies) {
    for (std::size_t node = 0; node < parts.size(); ++node) {
      layout_.state.insert(layout_.state.end(), copies, pairs_.classes[clocks].nodes[node].state);
      layout_.part.insert(layout_.part.end(), copies, parts[node]);
    }
  };
  add(0, pairs_.classes[0].part, 1);
  add(1, pairs_.fresh_part, 1);
  add(2, pairs_.second_part, ages_);
  layout_.classes = pairs_.closed_classes;
  layout_.initial.resize(layout_.state.size());
  for (const ClockPairs::Initial& initial : pairs_.initial) {
    layout_.initial[(initial.goal == ClockPairs::kFresh ? first_fresh_ : 0) + initial.node] +=
        initial.probability;
  }
  layout_.possible = pairs_.possible;
  layout_.seconds = seconds(pairs_, ages_);
  layout_.rounding =
      (pairs_.fastest_rate() * pairs_.delay + 8) * std::numeric_limits<double>::epsilon();
  layout_.lost = 100 * kPairCutoff;
  layout_.is_positive = false;
}

void CollocationChain::send(const std::array<SparseRows, ClockPairs::kGoalCount>& rows,
                            std::size_t node, double amount, std::span<double> next) const {
  rows[ClockPairs::kIdle].for_row(
      node, [&](std::uint32_t to, double share) { next[to] += amount * share; });
  rows[ClockPairs::kFresh].for_row(
      node, [&](std::uint32_t to, double share) { next[first_fresh_ + to] += amount * share; });
}

std::size_t CollocationChain::first_point(std::size_t clocks, std::size_t node) const {
  return clocks == 2 ? first_second_ + node * ages_ : clocks * first_fresh_ + node;
}

void CollocationChain::advance(std::span<const double> x, std::span<double> next,
                               Occupation* occupation) {
  if (occupation == nullptr) {
    run(x, next, nullptr);
    return;
  }
  const Trace seen = trace(x, next);
  for (std::size_t clocks = 0; clocks < 3; ++clocks) {
    const std::vector<ClockPairs::Node>& nodes = pairs_.classes[clocks].nodes;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      const auto total = [&](const Vector& amounts) {
        return sum(std::span(amounts).subspan(first_point(clocks, node), clocks == 2 ? ages_ : 1));
      };
      occupation->time[nodes[node].state] += total(seen.time);
      if (clocks > 0)
        add_firings(task_.graph, nodes[node].state, nodes[node].older, total(seen.fired),
                    *occupation);
    }
  }
}

EmbeddedChain::Sketch CollocationChain::detailed_sketch(const TangibleGraph& /*graph*/,
                                                        std::span<const double> x) {
  Vector next(x.size());
  Trace seen = trace(x, next);
  SparseRows flows;
  const auto add = [&](const SparseRows& rows, std::size_t node, double amount, std::size_t clocks,
                       std::size_t age) {
    rows.for_row(node, [&](std::uint32_t to, double share) {
      flows.add(static_cast<std::uint32_t>(first_point(clocks, to) + age), amount * share);
    });
  };
  const auto add_site = [&](std::size_t clocks, std::size_t node, std::size_t age) {
    const ClockPairs::Class& own = pairs_.classes[clocks];
    const std::size_t site = flows.rows();
    add(own.within.rates, node, seen.time[site], clocks, age);
    for (const auto goal : {ClockPairs::kIdle, ClockPairs::kFresh, ClockPairs::kSingle}) {
      add(own.by_rate[goal], node, seen.time[site], goal == ClockPairs::kIdle ? 0 : 1, 0);
      add(own.fired[goal], node, seen.fired[site], goal == ClockPairs::kIdle ? 0 : 1, 0);
    }
    add(own.fired[ClockPairs::kSecond], node, seen.fired[site], 2, ages_ - 1 - age);
    for (std::size_t at = 0; clocks == 1 && at < ages_; ++at) {
      add(own.by_rate[ClockPairs::kSecond], node, seen.single_time[node * ages_ + at], 2, at);
    }
    flows.end_row();
  };
  for (std::size_t clocks = 0; clocks < 3; ++clocks) {
    for (std::size_t node = 0; node < pairs_.classes[clocks].nodes.size(); ++node) {
      for (std::size_t age = 0; age < (clocks == 2 ? ages_ : 1); ++age) add_site(clocks, node, age);
    }
  }
  std::vector<std::uint32_t> sites(x.size());
  std::iota(sites.begin(), sites.end(), 0U);
  return {std::move(sites), std::move(seen.time), std::move(flows)};
}

CollocationChain::Trace CollocationChain::trace(std::span<const double> x, std::span<double> next) {
  Trace seen{Vector(x.size()), Vector(x.size()), {}};
  run(x, next, &seen);
  return seen;
}

void CollocationChain::run(std::span<const double> x, std::span<double> next, Trace* trace) {
  std::ranges::fill(next, 0);
  std::ranges::fill(source_, 0);
  advance_idle(x, next, trace);
  advance_pairs(x, next, trace);
  advance_single(x, next, trace);
}

void CollocationChain::advance_idle(std::span<const double> x, std::span<double> next,
                                    Trace* trace) const {
  const ClockPairs::Class& idle = pairs_.classes[0];
  for (std::size_t node = 0; node < idle.nodes.size(); ++node) {
    const bool is_dead = idle_outflow_[node] == 0;
    const double time = is_dead ? x[node] : x[node] / idle_outflow_[node];
    if (is_dead) next[node] += x[node];
    idle.within.rates.for_row(node,
                              [&](std::uint32_t to, double rate) { next[to] += time * rate; });
    send(idle.by_rate, node, time, next);
    if (trace != nullptr) trace->time[node] = time;
  }
}

void CollocationChain::advance_pairs(std::span<const double> x, std::span<double> next,
                                     Trace* trace) {
  const ClockPairs::Class& pair = pairs_.classes[2];
  pair_end_.resize(pair.nodes.size() * ages_);
  pair_time_.resize(trace != nullptr || sum(pair.within.exit) > 0 ? pair_end_.size() : 0);
  pair_carrier_.apply(x.subspan(first_second_), pair_end_, pair_time_, task_.control);
  const Vector fired = row_sums(pair_end_, ages_);
  const Vector time = row_sums(pair_time_, ages_);
  for (std::size_t node = 0; node < pair.nodes.size(); ++node) {
    // A clock that started at age u of the older one is D - u old when that runs out.
    const auto mirror = [&](double* by_age, double share) {
      for (std::size_t age = 0; age < ages_; ++age)
        by_age[ages_ - 1 - age] += share * pair_end_[node * ages_ + age];
    };
    pair.fired[ClockPairs::kSingle].for_row(
        node, [&](std::uint32_t to, double share) { mirror(&source_[to * ages_], share); });
    pair.fired[ClockPairs::kSecond].for_row(
        node, [&](std::uint32_t to, double share) { mirror(&next[first_point(2, to)], share); });
    send(pair.fired, node, fired[node], next);
    if (!time.empty()) send(pair.by_rate, node, time[node], next);
  }
  if (trace == nullptr) return;
  std::ranges::copy(pair_time_, trace->time.data() + first_second_);
  std::ranges::copy(pair_end_, trace->fired.data() + first_second_);
}

void CollocationChain::advance_single(std::span<const double> x, std::span<double> next,
                                      Trace* trace) {
  const ClockPairs::Class& single = pairs_.classes[1];
  Collocator::Solution solution =
      single_carrier_.solve(x.subspan(first_fresh_, single.nodes.size()), source_, task_.control);
  const Vector time = row_sums(solution.time, ages_);
  for (std::size_t node = 0; node < time.size(); ++node) {
    send(single.fired, node, solution.end[node], next);
    send(single.by_rate, node, time[node], next);
    single.by_rate[ClockPairs::kSecond].for_row(node, [&](std::uint32_t to, double rate) {
      add_scaled(next.subspan(first_point(2, to), ages_), rate,
                 std::span(solution.time).subspan(node * ages_, ages_));
    });
  }
  if (trace == nullptr) return;
  std::ranges::copy(time, trace->time.data() + first_fresh_);
  std::ranges::copy(solution.end, trace->fired.data() + first_fresh_);
  trace->single_time = std::move(solution.time);
}

}  // namespace sojourn
