#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

namespace sojourn::examples {

/// The BMAP/D/1/K queue by the textbook's chain embedded at departures, as a reference that shares
/// no code with the engines. A batch that does not fit is lost whole.
class DepartureChain {
 public:
  /// One entry of a BMAP's matrices. A batch of 0 only changes the phase.
  struct Step {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t batch = 0;
    double rate = 0;
  };
  struct Means {
    double length = 0;
    double loss = 0;  ///< The share of the batches.
    double busy = 0;
  };

  static Means solve(const std::vector<Step>& steps, std::size_t room, double service) {
    return DepartureChain(steps, room).means(service);
  }

 private:
  using Row = std::vector<double>;
  struct Arc {
    std::size_t from = 0;
    std::size_t to = 0;
    double rate = 0;
    bool is_offered = false;
    bool is_lost = false;
  };

  DepartureChain(const std::vector<Step>& steps, std::size_t room) {
    for (const Step& step : steps) phases_ = std::max({phases_, step.from + 1, step.to + 1});
    exit_.resize((room + 1) * phases_);
    for (std::size_t length = 0; length <= room; ++length) {
      for (const Step& step : steps) {
        const bool is_lost = length + step.batch > room;
        const std::size_t from = length * phases_ + step.from;
        const std::size_t to = (is_lost ? length : length + step.batch) * phases_ + step.to;
        arcs_.push_back({from, to, step.rate, step.batch > 0, is_lost});
        exit_[from] += step.rate;
      }
    }
  }

  /// By uniformization, where a service from `start` leaves the queue, and the time in each state.
  void serve(std::size_t start, double service, Row& next, Row& time) const {
    const double fastest = *std::max_element(exit_.begin(), exit_.end());
    Row weights{std::exp(-fastest * service)};
    while (weights.back() > 1e-40)
      weights.push_back(weights.back() * fastest * service / static_cast<double>(weights.size()));
    Row now(exit_.size());
    now[start] = 1;
    for (auto weight = weights.begin(); weight != weights.end(); ++weight) {
      const double stay = std::accumulate(weight + 1, weights.end(), 0.0) / fastest;
      Row then(now.size());
      for (std::size_t state = start - start % phases_; state < now.size(); ++state) {
        next[state - phases_] += *weight * now[state];
        time[state] += stay * now[state];
        then[state] = now[state] * (1 - exit_[state] / fastest);
      }
      for (const Arc& arc : arcs_) then[arc.to] += now[arc.from] * arc.rate / fastest;
      now = then;
    }
  }

  /// Grassmann, Taksar and Heyman's elimination; the result is not normalised.
  static Row stationary(std::vector<Row> chain) {
    for (std::size_t last = chain.size() - 1; last > 0; --last) {
      const Row& row = chain[last];
      const double out =
          std::accumulate(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(last), 0.0);
      for (std::size_t i = 0; i < last; ++i) {
        chain[i][last] /= out;
        for (std::size_t j = 0; j < last; ++j) chain[i][j] += chain[i][last] * row[j];
      }
    }
    Row visits(chain.size());
    visits[0] = 1;
    for (std::size_t j = 1; j < chain.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) visits[j] += visits[i] * chain[i][j];
    }
    return visits;
  }

  [[nodiscard]] Means means(double service) const {
    const std::size_t states = exit_.size();
    std::vector<Row> next(states, Row(states));
    std::vector<Row> time = next;
    for (const Arc& arc : arcs_) {
      if (arc.from >= phases_) break;
      next[arc.from][arc.to] += arc.rate / exit_[arc.from];
      time[arc.from][arc.from] = 1 / exit_[arc.from];
    }
    for (std::size_t state = phases_; state < states; ++state)
      serve(state, service, next[state], time[state]);

    const Row visits = stationary(next);
    Row share(states);
    for (std::size_t i = 0; i < states; ++i) {
      for (std::size_t j = 0; j < states; ++j) share[j] += visits[i] * time[i][j];
    }
    const double total = std::accumulate(share.begin(), share.end(), 0.0);
    Means result;
    for (std::size_t state = phases_; state < states; ++state) {
      const std::size_t length = state / phases_;
      result.length += static_cast<double>(length) * share[state] / total;
      result.busy += share[state] / total;
    }
    double offered = 0;
    for (const Arc& arc : arcs_) {
      if (arc.is_offered) offered += share[arc.from] * arc.rate;
      if (arc.is_lost) result.loss += share[arc.from] * arc.rate;
    }
    result.loss /= offered;
    return result;
  }

  std::size_t phases_ = 0;
  std::vector<Arc> arcs_;  ///< Of arrivals and phases alone, by rising length.
  Row exit_;
};

}  // namespace sojourn::examples
