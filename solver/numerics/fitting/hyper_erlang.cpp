#include "solver/numerics/fitting/hyper_erlang.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <unordered_map>

#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

struct Pool {
  std::uint64_t key = 0;  ///< The leading bits that its values share; 0 for the value 0.
  double weight = 0;
  double sum = 0;
  double log_sum = 0;
};
using Pools = std::vector<Pool>;

struct ErlangBranch {
  std::size_t shape = 1;
  double weight = 1;
  double mean = 1;
};

struct Blend {
  std::vector<ErlangBranch> branches;
  double log_likelihood = -INFINITY;
};

Pools pool(std::span<const double> values, std::span<const double> weights) {
  constexpr unsigned kDroppedBits = 42;
  std::unordered_map<std::uint64_t, Pool> found;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double x = values[i];
    const double weight = weights.empty() ? 1 : weights[i];
    const std::uint64_t key = x > 0 ? std::bit_cast<std::uint64_t>(x) >> kDroppedBits : 0;
    Pool& one = found[key];
    one = {key, one.weight + weight, one.sum + weight * x, one.log_sum + weight * std::log(x)};
  }
  Pools pools;
  pools.reserve(found.size());
  for (const auto& entry : found) pools.push_back(entry.second);
  std::ranges::sort(pools, {}, &Pool::key);
  return pools;
}

Pools coarsened(Pools pools) {
  constexpr std::size_t kMostPools = 300;
  while (pools.size() > kMostPools) {
    Pools merged;
    for (const Pool& one : pools) {
      if (merged.empty() || merged.back().key != one.key / 2) merged.push_back({one.key / 2});
      merged.back().weight += one.weight;
      merged.back().sum += one.sum;
      merged.back().log_sum += one.log_sum;
    }
    pools = std::move(merged);
  }
  return pools;
}

/// The branches' weighted densities.
class Densities {
 public:
  explicit Densities(const std::vector<ErlangBranch>& branches) : shares_(branches.size()) {
    for (const ErlangBranch& branch : branches) {
      const auto shape = static_cast<double>(branch.shape);
      const double rate = shape / branch.mean;
      int sign = 0;
      terms_.push_back({std::log(branch.weight) + shape * std::log(rate) - lgamma_r(shape, &sign),
                        shape - 1, rate});
    }
  }

  /// The logarithm of their sum at x; shares() then has each one's part in it.
  double at(double x, double log_x) {
    double largest = -INFINITY;
    for (std::size_t j = 0; j < terms_.size(); ++j) {
      const auto& [constant, power, rate] = terms_[j];
      shares_[j] = constant + (power > 0 ? power * log_x : 0) - rate * x;
      largest = std::max(largest, shares_[j]);
    }
    if (std::isinf(largest)) return largest;
    double sum = 0;
    for (double& share : shares_) sum += share = std::exp(share - largest);
    for (double& share : shares_) share /= sum;
    return largest + std::log(sum);
  }
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

 private:
  struct Term {
    double constant;
    double power;
    double rate;
  };
  std::vector<Term> terms_;
  std::vector<double> shares_;
};

class ShapeSearch {
 public:
  ShapeSearch(const Pools& fine, const HyperErlangOptions& options, const Control& control)
      : pools_(coarsened(fine)), options_(options), control_(control) {
    for (const Pool& one : pools_) total_ += one.weight;
    if (fine.front().sum == 0) shortest_stay_ = fine.at(1).sum / fine[1].weight / 2;
  }

  Blend run() {
    std::vector<Blend> field = first_field();
    keep_best(field, 40, 12);
    keep_best(field, 600, 1);
    Blend best = field.front();
    constexpr int kMostRounds = 60;
    for (int round = 0; round < kMostRounds && !options_.is_hyperexponential; ++round) {
      field = neighbours(best);
      if (field.empty()) break;
      keep_best(field, 15, 4);
      keep_best(field, 300, 1);
      if (!(field.front().log_likelihood > best.log_likelihood + 1e-6 * total_)) break;
      best = field.front();
    }
    return best;
  }

  /// One step of EM. The likelihood is that before the step.
  void step(const Pools& pools, Blend& candidate) const {
    Densities densities(candidate.branches);
    std::vector<Pool> shared(candidate.branches.size());
    candidate.log_likelihood = 0;
    for (const Pool& one : pools) {
      candidate.log_likelihood +=
          one.weight * densities.at(one.sum / one.weight, one.log_sum / one.weight);
      if (std::isinf(candidate.log_likelihood)) return;
      for (std::size_t j = 0; j < shared.size(); ++j) {
        shared[j].weight += densities.shares()[j] * one.weight;
        shared[j].sum += densities.shares()[j] * one.sum;
      }
    }
    for (std::size_t j = 0; j < shared.size(); ++j) {
      ErlangBranch& branch = candidate.branches[j];
      branch.weight = shared[j].weight / total_;
      if (branch.weight > 1e-200)
        branch.mean = std::max(shared[j].sum / shared[j].weight, shortest_stay_);
    }
  }

  [[nodiscard]] double total() const { return total_; }
  [[nodiscard]] std::size_t tried() const { return tried_; }

 private:
  /// Gives each branch a stretch of the values: of equal weight, or as many pools to each.
  [[nodiscard]] Blend spread(const std::vector<std::size_t>& shapes, bool by_weight) const {
    Blend candidate;
    const auto count = static_cast<double>(shapes.size());
    for (std::size_t j = 0; j < shapes.size(); ++j) {
      Pool taken;
      double from = 0;
      for (const Pool& one : pools_) {
        const double width = count * (by_weight ? one.weight / total_ : 1.0 / pools_.size());
        const double part =
            std::max(0.0, std::min(from + width, j + 1.0) - std::max(from, 1.0 * j));
        taken.weight += part / width * one.weight;
        taken.sum += part / width * one.sum;
        from += width;
      }
      candidate.branches.push_back(
          {shapes[j], taken.weight / total_, std::max(taken.sum / taken.weight, shortest_stay_)});
    }
    return candidate;
  }

  /// Lists of shapes, from the branch with the shortest values to that with the longest.
  [[nodiscard]] std::vector<std::vector<std::size_t>> first_shapes() const {
    constexpr std::size_t kFewPhases = 8;
    constexpr std::size_t kMostBranches = 12;
    const std::size_t phases = options_.phases;
    if (options_.is_hyperexponential) return {std::vector<std::size_t>(phases, 1)};
    std::vector<std::vector<std::size_t>> all;
    for (unsigned cuts = 0; phases <= kFewPhases && cuts < 1U << (phases - 1); ++cuts) {
      std::vector<std::size_t>& shapes = all.emplace_back(1, 1);
      for (std::size_t i = 0; i + 1 < phases; ++i) {
        if ((cuts >> i & 1U) != 0) shapes.push_back(0);
        ++shapes.back();
      }
    }
    for (std::size_t count = 1; count <= std::min(phases, kMostBranches); ++count) {
      for (std::size_t shape = phases / count; shape > 0; shape /= 2) {
        all.emplace_back(count, shape);
        if (count == 1) continue;
        all.emplace_back(count, shape).front() = 1;
        all.emplace_back(count, shape).back() = 1;
        all.emplace_back(count, 1)[count / 2] = shape * count - (count - 1);
      }
    }
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  std::vector<Blend> first_field() {
    std::vector<Blend> field;
    for (const std::vector<std::size_t>& shapes : first_shapes()) {
      ++tried_;
      field.push_back(spread(shapes, true));
      if (shapes.size() > 1) field.push_back(spread(shapes, false));
    }
    return field;
  }

  /// Moves one phase, or a third of them, between two branches or those not in use.
  std::vector<Blend> neighbours(const Blend& centre) {
    std::vector<std::size_t> shapes;
    for (const ErlangBranch& branch : centre.branches) shapes.push_back(branch.shape);
    const std::size_t spare = shapes.size();
    shapes.push_back(options_.phases - std::reduce(shapes.begin(), shapes.end()));
    std::vector<Blend> field;
    const auto move = [&](std::size_t from, std::size_t to, std::size_t count) {
      std::vector<ErlangBranch>& branches = field.emplace_back(centre).branches;
      if (to != spare) branches[to].shape += count;
      if (from != spare && (branches[from].shape -= count) == 0) {
        branches[to].weight += branches[from].weight;
        branches.erase(branches.begin() + static_cast<std::ptrdiff_t>(from));
      }
    };
    for (std::size_t from = 0; from <= spare; ++from) {
      for (std::size_t to = 0; to <= spare; ++to) {
        if (to == from || shapes[from] == 0 || (to == spare && shapes[from] == 1)) continue;
        move(from, to, 1);
        const std::size_t many =
            std::min(shapes[from], to == spare ? SIZE_MAX : 3 * shapes[to]) / 3;
        if (many > 1) move(from, to, many);
      }
    }
    tried_ += field.size();
    return field;
  }

  void keep_best(std::vector<Blend>& field, int steps, std::size_t kept) const {
    control_.report({fmt::format("Searching the shapes: {} tried", tried_), {}});
    in_parallel(field.size(), [&](std::size_t i) {
      for (int left = steps; left > 0; --left) {
        control_.poll();
        const double before = left == steps ? -INFINITY : field[i].log_likelihood;
        step(pools_, field[i]);
        if (!(field[i].log_likelihood - before > 1e-10 * total_)) break;
      }
    });
    std::ranges::stable_sort(field, std::greater(), &Blend::log_likelihood);
    field.resize(std::min(field.size(), kept));
  }

  Pools pools_;
  const HyperErlangOptions& options_;
  const Control& control_;
  double total_ = 0;
  double shortest_stay_ = 0;
  std::size_t tried_ = 0;
};

/// Joins branches that EM has made alike, and drops those that it has emptied.
std::vector<ErlangBranch> tidied(std::vector<ErlangBranch> branches) {
  std::ranges::sort(branches, {}, &ErlangBranch::mean);
  std::vector<ErlangBranch> kept;
  for (const ErlangBranch& branch : branches) {
    if (!(branch.weight > 1e-14)) continue;
    ErlangBranch* last = kept.empty() ? nullptr : &kept.back();
    if (last == nullptr || last->shape != branch.shape || branch.mean > last->mean * (1 + 1e-4)) {
      kept.push_back(branch);
      continue;
    }
    last->weight += branch.weight;
    last->mean += (branch.mean - last->mean) * branch.weight / last->weight;
  }
  return kept;
}

}  // namespace

HyperErlangFit fit_hyper_erlang(std::span<const double> values, std::span<const double> weights,
                                const HyperErlangOptions& options, const Control& control) {
  const Pools pools = pool(values, weights);
  ShapeSearch search(pools, options, control);
  Blend best = search.run();

  HyperErlangFit fit;
  fit.shapes_tried = search.tried();
  double last_gain = INFINITY;
  while (!fit.converged && fit.iterations < options.most_iterations) {
    control.report({fmt::format("Fitting: iteration {}", ++fit.iterations), {}});
    search.step(pools, best);
    const double gain = fit.history.empty() ? INFINITY : best.log_likelihood - fit.history.back();
    fit.history.push_back(best.log_likelihood);
    const double ratio =
        std::isfinite(last_gain) ? std::clamp(gain / last_gain, 0.0, 0.999) : 0.999;
    fit.remaining_gain = gain > 0 ? gain / (1 - ratio) : 0;
    fit.converged = fit.remaining_gain < 1e-6 * search.total() && gain < 1e-8 * search.total();
    last_gain = gain;
  }

  const std::vector<ErlangBranch> branches = tidied(best.branches);
  Densities densities(branches);
  long double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i % 65536 == 0) control.poll();
    sum += (weights.empty() ? 1 : weights[i]) * densities.at(values[i], std::log(values[i]));
  }
  fit.log_likelihood = static_cast<double>(sum);
  fit.distribution.family = options.is_hyperexponential ? Distribution::Family::Hyperexp
                                                        : Distribution::Family::HyperErlang;
  for (const ErlangBranch& branch : branches) {
    const auto shape = static_cast<double>(branch.shape);
    fit.distribution.parameters.push_back(branch.weight);
    if (!options.is_hyperexponential) fit.distribution.parameters.push_back(shape);
    fit.distribution.parameters.push_back(shape / branch.mean);
  }
  return fit;
}

}  // namespace sojourn
