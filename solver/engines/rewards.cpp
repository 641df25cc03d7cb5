#include "solver/engines/rewards.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/statespace/hash.h"

namespace sojourn {
namespace {

/// Kahan's compensated sum.
class ExactSum {
 public:
  void add(Wide amount) {
    const Wide corrected = amount - excess_;
    const Wide next = total_ + corrected;
    excess_ = (next - total_) - corrected;
    total_ = next;
  }
  [[nodiscard]] Wide total() const { return total_; }

 private:
  Wide total_ = 0;
  Wide excess_ = 0;
};

Reward throughput_reward(const TangibleGraph& graph, EventId event) {
  Vector per_label;
  per_label.reserve(graph.labels.size());
  for (const ArcLabel& label : graph.labels) {
    const std::vector<ImmediateCount>& counts = graph.immediate_counts[label.immediates];
    const auto count = std::ranges::find(counts, event, &ImmediateCount::event);
    per_label.push_back((label.event == event ? 1 : 0) + (count != counts.end() ? count->mean : 0));
  }
  Reward reward{Vector(graph.size()), {}, false};
  for (std::size_t state = 0; state < graph.size(); ++state) {
    // Once for each event, since its branches' probabilities sum to 1 only up to rounding.
    const ArcLabel* last = nullptr;
    for (const GraphArc& arc : graph.arcs_of(state)) {
      const ArcLabel& label = graph.labels[arc.label];
      if (last == nullptr || last->event != label.event)
        reward.per_time[state] += label.rate * per_label[arc.label];
      last = &label;
    }
  }
  for (std::size_t i = 0; i < per_label.size(); ++i) {
    if (graph.labels[i].rate > 0) per_label[i] = 0;
  }
  if (sum(per_label) > 0) reward.per_firing = std::move(per_label);
  return reward;
}

/// Moves each entry up or down by the given share, at random but always alike.
Vector shaken(Vector x, double relative) {
  for (std::size_t i = 0; i < x.size(); ++i)
    x[i] *= (hash_step(1, i) & 1U) != 0 ? 1 + relative : 1 - relative;
  return x;
}

}  // namespace

Vector evaluate_in_states(const TangibleGraph& graph, const System& system, const Term& term,
                          const Control& control) {
  Vector values(graph.size());
  std::vector<std::int32_t> state(graph.states->slots());
  for (std::size_t id = 0; id < values.size(); ++id) {
    if (id % 65536 == 0) control.poll();
    graph.states->unpack(id, state);
    values[id] = term.reward(state);
    if (!std::isfinite(values[id])) {
      throw ModelError(term.where,
                       fmt::format("this is not a finite number in the state {}; guard it with IF",
                                   system.describe(state)));
    }
  }
  return values;
}

Rewards::Rewards(const TangibleGraph& graph, const System& system, const Measures& measures,
                 bool with_states, const Control& control)
    : graph_(&graph), with_states_(with_states) {
  for (const Term& term : measures.terms()) {
    if (term.kind == Term::Kind::Throughput) {
      rewards_.push_back(throughput_reward(graph, measures.event_of(rewards_.size())));
    } else if (term.kind == Term::Kind::Passage) {
      rewards_.emplace_back();
    } else {
      rewards_.push_back({evaluate_in_states(graph, system, term, control),
                          {},
                          term.kind == Term::Kind::Accumulated});
    }
  }
  find_largest();
}

Rewards::Rewards(const TangibleGraph& graph, std::vector<Reward> rewards)
    : graph_(&graph), rewards_(std::move(rewards)) {
  find_largest();
}

void Rewards::find_largest() {
  for (const Reward& reward : rewards_) {
    double& most = largest_.emplace_back(0);
    for (const double amount : reward.per_time) most = std::max(most, std::abs(amount));
    for (const double amount : reward.per_firing) most = std::max(most, amount);
  }
  largest_.resize(size(), 1);
}

bool Rewards::any_accumulates() const {
  return std::ranges::any_of(rewards_, &Reward::accumulates);
}

bool Rewards::any_per_firing() const {
  return std::ranges::any_of(rewards_,
                             [](const Reward& reward) { return !reward.per_firing.empty(); });
}

TermValues Rewards::rates(const Occupation& occupation) const {
  return rates(occupation, nullptr);
}

TermValues Rewards::rates(const Occupation& occupation, TermValues* magnitude) const {
  ExactSum duration;
  for (const double time : occupation.time) duration.add(time);
  TermValues values(size());
  for (std::size_t term = rewards_.size(); term < size(); ++term) {
    values[term] = occupation.time[term - rewards_.size()] / duration.total();
    if (magnitude != nullptr) (*magnitude)[term] = std::abs(values[term]);
  }
  for (std::size_t term = 0; term < rewards_.size(); ++term) {
    const Reward& reward = rewards_[term];
    ExactSum earned;
    double gross = 0;
    const auto earn = [&](double amount, double times) {
      if (amount == 0) return;
      earned.add(Wide{amount} * times);
      gross += std::abs(amount * times);
    };
    for (std::size_t state = 0; state < reward.per_time.size(); ++state)
      earn(reward.per_time[state], occupation.time[state]);
    if (!reward.per_firing.empty()) {
      for (std::size_t arc = 0; arc < occupation.firings.size(); ++arc) {
        earn(reward.per_firing[graph_->arcs[arc].label], occupation.firings[arc]);
      }
    }
    values[term] = earned.total() / duration.total();
    if (magnitude != nullptr) (*magnitude)[term] = gross / duration.total();
  }
  return values;
}

Evidence Rewards::observe(const Occupation& occupation, double relative, double lost,
                          const Occupation* possible) const {
  TermValues reach(size(), 1);
  if (possible != nullptr) static_cast<void>(rates(*possible, &reach));
  Evidence evidence(size());
  evidence.value = rates(occupation, &evidence.bound);
  for (std::size_t term = 0; term < size(); ++term) {
    evidence.bound[term] = 2 * std::numeric_limits<Wide>::epsilon() * evidence.bound[term] +
                           (reach[term] > 0 ? lost * largest_[term] : 0);
  }
  evidence.relative = relative;
  // The relative error alone would miss a measure that is a small difference of large ones.
  constexpr double kVisible = 1e-9;
  evidence.add_rival(
      rates({shaken(occupation.time, kVisible), shaken(occupation.firings, -kVisible)}),
      relative / kVisible);
  return evidence;
}

Evidence Rewards::merge(const Evidence& now, const Evidence& so_far) const {
  const auto only = [&](Evidence evidence, bool accumulating) {
    for (std::size_t term = 0; term < size(); ++term) {
      if ((term < rewards_.size() && rewards_[term].accumulates) == accumulating) continue;
      evidence.value[term] = evidence.bound[term] = 0;
      for (TermValues& deviation : evidence.deviations) deviation[term] = 0;
    }
    return evidence;
  };
  if (!any_accumulates()) return now;
  Evidence merged = only(now, false);
  merged.add(only(so_far, true), 1);
  return merged;
}

}  // namespace sojourn
