#include "solver/numerics/poisson.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sojourn {

PoissonWeights::PoissonWeights(double mean, double cutoff)
    : first_(static_cast<std::size_t>(mean)) {
  const std::size_t mode = first_;
  std::vector<long double> terms{1};
  while (first_ > 0 && terms.back() > cutoff) terms.push_back(terms.back() * first_-- / mean);
  std::ranges::reverse(terms);
  for (std::size_t k = mode + 1; terms.back() > cutoff; ++k)
    terms.push_back(terms.back() * mean / k);

  const long double total = std::accumulate(terms.begin(), terms.end(), 0.0L);
  weights_.resize(terms.size());
  tails_.resize(terms.size());
  long double tail = 0;
  for (std::size_t i = terms.size(); i-- > 0;) {
    weights_[i] = static_cast<double>(terms[i] / total);
    tails_[i] = static_cast<double>(tail / total);
    tail += terms[i];
  }
}

double poisson_steps(double mean) {
  return mean + 10 * std::sqrt(mean) + 8;
}

}  // namespace sojourn
