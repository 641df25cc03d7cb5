#include "solver/engines/gssmc/collocation_chain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/numerics/dense.h"
#include "solver/numerics/poisson.h"

namespace sojourn {
namespace {

constexpr double kCutoff = 1e-26;

UniformizedChain uniformized(const Chain& chain, double delay) {
  return {chain, std::max(chain.fastest_rate(), 1e-3 / delay)};
}

/// Uniformization of kLanes vectors, each for its own time. `time` may be null.
SOJOURN_VECTORISED void run_lanes(const UniformizedChain& chain, const Lanes& at,
                                  const Lanes& beyond, const Lanes* now, Lanes* next, Lanes* end,
                                  Lanes* time) {
  const std::uint64_t* first = chain.arrive.first.data();
  const std::uint32_t* from = chain.arrive.column.data();
  const double* share = chain.arrive.value.data();
  const Lanes::Packed end_weight = at.v;
  const Lanes::Packed time_weight = beyond.v;
  for (std::size_t node = 0, size = chain.stay.size(); node < size; ++node) {
    end[node].v += end_weight * now[node].v;
    if (time != nullptr) time[node].v += time_weight * now[node].v;
    Lanes::Packed mass = chain.stay[node] * now[node].v;
    for (std::uint64_t k = first[node]; k < first[node + 1]; ++k) mass += share[k] * now[from[k]].v;
    next[node].v = mass;
  }
}

/// Each row of `rows` times the square matrix.
SOJOURN_VECTORISED void multiply_rows(const Vector& rows, const Vector& matrix, std::size_t size,
                                      Vector& result) {
  std::ranges::fill(result, 0);
  for (std::size_t start = 0; start < rows.size(); start += size) {
    double* __restrict out = &result[start];
    for (std::size_t i = 0; i < size; ++i) {
      const double factor = rows[start + i];
      for (std::size_t j = 0; j < size; ++j) out[j] += factor * matrix[i * size + j];
    }
  }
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
      pair_chain_(uniformized(pairs.classes[2].within, pairs.delay)),
      single_chain_(uniformized(pairs.classes[1].within, pairs.delay)),
      source_(pairs.classes[1].nodes.size() * ages) {
  lay_out();
  weigh_pairs();
  prepare_single();
}

double CollocationChain::seconds(const ClockPairs& pairs, std::size_t ages) {
  const auto count = static_cast<double>(ages);
  const Chain& single = pairs.classes[1].within;
  const Chain& pair = pairs.classes[2].within;
  return 1.5e-10 * count * poisson_steps(pair.fastest_rate() * pairs.delay / 2) *
             static_cast<double>(pair.rates.entries() + 3 * pair.size()) +
         3e-10 * count * 2 * poisson_steps(single.fastest_rate() * pairs.delay) *
             (count * static_cast<double>(single.size()) +
              static_cast<double>(single.rates.entries())) +
         1e-8 * count * static_cast<double>(pair.size()) +
         1e-8 * static_cast<double>(pairs.classes[0].nodes.size());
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
  layout_.rounding = (std::max(pair_chain_.rate, single_chain_.rate) * pairs_.delay + 8) *
                     std::numeric_limits<double>::epsilon();
  layout_.lost = 100 * kCutoff;
  layout_.is_positive = false;
}

void CollocationChain::weigh_pairs() {
  weights_.resize((ages_ + kLanes - 1) / kLanes);
  for (std::size_t age = 0; age < ages_; ++age) {
    const PoissonWeights poisson(pair_chain_.rate * pairs_.delay * rule_.nodes[ages_ - 1 - age],
                                 kCutoff);
    Weights& weights = weights_[age / kLanes];
    weights.at.resize(std::max(weights.at.size(), poisson.end()));
    weights.beyond.resize(weights.at.size());
    for (std::size_t k = 0; k < poisson.end(); ++k) {
      weights.at[k].v[age % kLanes] = poisson.at(k);
      weights.beyond[k].v[age % kLanes] = poisson.beyond(k) / pair_chain_.rate;
    }
  }
  for (std::vector<Lanes>& lanes : scratch_) lanes.resize(pair_chain_.stay.size());
}

// With Q = q (P - I), collocation reads Y = (I - K) 1 y(0) + K (Y P + S / q). K shrinks every
// vector, so the series in its powers converges; its length is fixed here to keep advance() linear.
void CollocationChain::prepare_single() {
  Vector right(ages_ * ages_);
  for (std::size_t j = 0; j < ages_; ++j) {
    for (std::size_t i = 0; i < ages_; ++i) {
      right[i * ages_ + j] = single_chain_.rate * pairs_.delay * rule_.integration[j * ages_ + i];
    }
  }
  Vector left = right;
  for (std::size_t i = 0; i < ages_; ++i) left[i * ages_ + i] += 1;
  kernel_ = dense_solve(left, right, ages_);
  Vector term(ages_);
  Vector next(ages_);
  for (std::size_t i = 0; i < ages_; ++i) term[i] = 1 / std::sqrt(static_cast<double>(i + 1));
  for (; std::ranges::any_of(term, [](double entry) { return std::abs(entry) > kCutoff; });
       ++kernel_terms_) {
    task_.control.poll();
    multiply_rows(term, kernel_, ages_, next);
    term.swap(next);
  }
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
  const bool needs_time = trace != nullptr || sum(pair.within.exit) > 0;
  auto& [now, later, end, time] = scratch_;
  for (std::size_t first_age = 0; first_age < ages_; first_age += kLanes) {
    const std::size_t lanes = std::min(kLanes, ages_ - first_age);
    for (std::size_t node = 0; node < now.size(); ++node) {
      now[node] = end[node] = time[node] = {};
      for (std::size_t lane = 0; lane < lanes; ++lane)
        now[node].v[lane] = x[first_second_ + node * ages_ + first_age + lane];
    }
    const Weights& weights = weights_[first_age / kLanes];
    for (std::size_t k = 0; k < weights.at.size(); ++k) {
      if (k % 16 == 0) task_.control.poll();
      run_lanes(pair_chain_, weights.at[k], weights.beyond[k], now.data(), later.data(), end.data(),
                needs_time ? time.data() : nullptr);
      now.swap(later);
    }
    for (std::size_t node = 0; node < now.size(); ++node) {
      const auto mirror = [&, &fired = end[node]](double* by_age, double share) {
        for (std::size_t lane = 0; lane < lanes; ++lane)
          by_age[ages_ - 1 - first_age - lane] += share * fired.v[lane];
      };
      pair.fired[ClockPairs::kSingle].for_row(
          node, [&](std::uint32_t to, double share) { mirror(&source_[to * ages_], share); });
      pair.fired[ClockPairs::kSecond].for_row(node, [&](std::uint32_t to, double share) {
        mirror(&next[first_second_ + to * ages_], share);
      });
      send(pair.fired, node, end[node].total(), next);
      if (needs_time) send(pair.by_rate, node, time[node].total(), next);
      for (std::size_t lane = 0; trace != nullptr && lane < lanes; ++lane) {
        trace->time[first_point(2, node) + first_age + lane] = time[node].v[lane];
        trace->fired[first_point(2, node) + first_age + lane] = end[node].v[lane];
      }
    }
  }
}

void CollocationChain::advance_single(std::span<const double> x, std::span<double> next,
                                      Trace* trace) {
  const ClockPairs::Class& single = pairs_.classes[1];
  const std::size_t size = single.nodes.size();
  const double rate = single_chain_.rate;
  Vector work(size * ages_);
  Vector term(size * ages_);
  for (std::size_t i = 0; i < work.size(); ++i) {
    work[i] =
        source_[i] / (rule_.weights[i % ages_] * pairs_.delay * rate) - x[first_fresh_ + i / ages_];
  }
  multiply_rows(work, kernel_, ages_, term);
  for (std::size_t i = 0; i < term.size(); ++i) term[i] += x[first_fresh_ + i / ages_];
  Vector density = term;
  for (std::size_t k = 0; k < kernel_terms_; ++k) {
    if (k % 16 == 0) task_.control.poll();
    for (std::size_t node = 0; node < size; ++node) {
      double* out = &work[node * ages_];
      for (std::size_t age = 0; age < ages_; ++age)
        out[age] = single_chain_.stay[node] * term[node * ages_ + age];
      single_chain_.arrive.for_row(node, [&](std::uint32_t from, double share) {
        for (std::size_t age = 0; age < ages_; ++age) out[age] += share * term[from * ages_ + age];
      });
    }
    multiply_rows(work, kernel_, ages_, term);
    add_scaled(density, 1, term);
  }

  Vector time(size);
  for (std::size_t i = 0; i < density.size(); ++i) {
    density[i] *= rule_.weights[i % ages_] * pairs_.delay;
    time[i / ages_] += density[i];
  }
  for (std::size_t node = 0; node < size; ++node) {
    // y(D) is what came in less what went out.
    double fired = x[first_fresh_ + node] + sum(std::span(source_).subspan(node * ages_, ages_)) -
                   rate * (1 - single_chain_.stay[node]) * time[node];
    single_chain_.arrive.for_row(
        node, [&](std::uint32_t from, double share) { fired += rate * share * time[from]; });
    send(single.fired, node, fired, next);
    send(single.by_rate, node, time[node], next);
    single.by_rate[ClockPairs::kSecond].for_row(node, [&](std::uint32_t to, double second) {
      add_scaled(next.subspan(first_second_ + to * ages_, ages_), second,
                 std::span(density).subspan(node * ages_, ages_));
    });
    if (trace == nullptr) continue;
    trace->time[first_fresh_ + node] = time[node];
    trace->fired[first_fresh_ + node] = fired;
  }
  if (trace != nullptr) trace->single_time = std::move(density);
}

}  // namespace sojourn
