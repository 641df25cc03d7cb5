#include "solver/traffic/starts.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sojourn::traffic {
namespace {

/// Random shares that sum to 1, around the given ones.
Vector scattered(Vector shares, Random& random) {
  for (double& share : shares) share *= 0.1 + random.exponential();
  const double total = std::reduce(shares.begin(), shares.end());
  for (double& share : shares) share /= total;
  return shares;
}

}  // namespace

Starts::Starts(const Sample& sample, std::size_t states, bool is_mmpp)
    : states_(states),
      is_mmpp_(is_mmpp),
      sizes_(sample.sizes),
      class_shares_(sizes_.size(), 1),
      sums_(sample.gaps) {
  for (const std::uint8_t size : sample.classes) ++class_shares_[size];
  for (double& share : class_shares_) share /= static_cast<double>(sums_.size() + sizes_.size());
  sums_.push_back(0);
  std::ranges::sort(sums_);
  std::partial_sum(sums_.begin(), sums_.end(), sums_.begin());
}

double Starts::mean_between(double from, double to) const {
  const std::size_t count = sums_.size() - 1;
  const std::size_t first = std::min(static_cast<std::size_t>(from * count), count - 1);
  const std::size_t end =
      std::clamp(static_cast<std::size_t>(std::ceil(to * count)), first + 1, count);
  return std::max((sums_[end] - sums_[first]) / static_cast<double>(end - first),
                  1e-4 * sums_.back() / static_cast<double>(count));
}

Bmap Starts::draw(Seed seed) const {
  Random random(seed);
  const bool is_plain = seed.stream == 0;
  const double linking = is_mmpp_ || seed.stream % 3 == 0 ? 0 : random.uniform(0.2, 0.7);
  std::vector<std::size_t> heads{0};
  for (std::size_t i = 1; i < states_; ++i) {
    if (random.uniform() >= linking) heads.push_back(i);
  }
  const std::size_t chains = heads.size();
  heads.push_back(states_);
  Vector weights(chains, 1 / static_cast<double>(chains));
  if (!is_plain) weights = scattered(weights, random);
  // States may differ in their packets' sizes or their successors more than in their rates.
  const double contrast = seed.stream % 4 == 3 ? random.uniform(0.1, 0.7) : 1;

  Bmap bmap = Bmap::blank(states_, sizes_);
  double from = 0;
  for (std::size_t chain = 0; chain < chains; from += weights[chain++]) {
    const double mean = std::pow(mean_between(from, from + weights[chain]), contrast) *
                        std::pow(mean_between(0, 1), 1 - contrast);
    const std::size_t last = heads[chain + 1] - 1;
    const double rate = static_cast<double>(last + 1 - heads[chain]) / mean;
    for (std::size_t i = heads[chain]; i < last; ++i) bmap.at(0, i, i + 1) = rate;
    const double leaving = is_plain ? 0.3 : std::pow(0.03, random.uniform());
    Vector next = scattered(weights, random);
    for (double& share : next) share *= leaving;
    next[chain] += is_mmpp_ ? 1 : 1 - leaving;
    const Vector classes = scattered(class_shares_, random);
    for (std::size_t other = 0; other < chains; ++other) {
      if (is_mmpp_ && other != chain) {
        bmap.at(0, last, heads[other]) = rate * next[other];
        continue;
      }
      for (std::size_t m = 0; m < classes.size(); ++m)
        bmap.at(m + 1, last, heads[other]) = rate * next[other] * classes[m];
    }
  }
  bmap.close_rows();
  return loosened(bmap, linking > 0 ? 0.02 : 0.1);
}

Bmap Starts::loosened(Bmap bmap, double share) const {
  for (std::size_t i = 0; i < states_; ++i) {
    const double extra = -bmap.at(0, i, i) * share / static_cast<double>(2 * states_);
    for (std::size_t j = 0; j < states_; ++j) {
      if (i != j) bmap.at(0, i, j) += extra;
      for (std::size_t m = 0; m < sizes_.size() && (i == j || !is_mmpp_); ++m)
        bmap.at(m + 1, i, j) += extra * class_shares_[m];
    }
    bmap.initial[i] = 1 / static_cast<double>(states_);
  }
  bmap.close_rows();
  return bmap;
}

}  // namespace sojourn::traffic
