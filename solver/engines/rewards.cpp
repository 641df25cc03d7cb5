#include "solver/engines/rewards.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/statespace/hash.h"

namespace sojourn {
namespace {

constexpr std::size_t kSliceLength = 1U << 15U;

double shaken(double amount, std::size_t index, double share) {
  return amount * (1 + share * (static_cast<double>(hash_step(1, index) & 2U) - 1));
}

void evaluate_from(std::size_t first, std::span<double> values, const PackedStates& states,
                   const System& system, const Term& term) {
  const std::vector<std::uint32_t> slots = term.reward.slots_read();
  std::vector<std::int32_t> state(states.slots());
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (const std::uint32_t slot : slots) state[slot] = states.value(first + i, slot);
    values[i] = term.reward(state);
    if (!std::isfinite(values[i])) {
      throw ModelError(term.where,
                       fmt::format("this is not a finite number in the state {}; guard it with IF",
                                   system.describe(states.state(first + i))));
    }
  }
}

}  // namespace

Vector evaluate_in_states(const TangibleGraph& graph, const System& system, const Term& term,
                          const Control& control) {
  Vector values(graph.size());
  Slices::of_length(graph.size(), kSliceLength)
      .run([&](std::size_t, std::size_t begin, std::size_t end) {
        control.poll();
        evaluate_from(begin, std::span(values).subspan(begin, end - begin), *graph.states, system,
                      term);
      });
  return values;
}

Rewards::Rewards(const TangibleGraph& graph, const System& system, const Measures& measures,
                 bool with_states, const Control& control)
    : graph_(&graph),
      slices_(Slices::of_length(graph.size(), kSliceLength)),
      with_states_(with_states) {
  for (const Term& term : measures.terms()) {
    if (term.kind == Term::Kind::Throughput) {
      add_throughput(measures.event_of(rewards_.size()), control);
    } else if (term.kind == Term::Kind::Passage) {
      rewards_.emplace_back();
    } else {
      const auto fill = [&](std::size_t first, std::span<double> values) {
        evaluate_from(first, values, *graph.states, system, term);
      };
      add(fill, control).accumulates = term.kind == Term::Kind::Accumulated;
    }
  }
  find_largest();
}

Rewards::Rewards(const TangibleGraph& graph, const std::vector<Vector>& per_time)
    : graph_(&graph), slices_(Slices::of_length(graph.size(), kSliceLength)) {
  for (const Vector& all : per_time) {
    add([&](std::size_t first,
            std::span<double> values) { std::copy_n(&all[first], values.size(), values.begin()); },
        {});
  }
  find_largest();
}

Rewards::Reward& Rewards::add(const Fill& fill, const Control& control) {
  Reward& reward = rewards_.emplace_back();
  reward.per_time.resize(slices_.count(), StateValues({}));
  slices_.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    control.poll();
    Vector values(end - begin);
    fill(begin, values);
    reward.per_time[slice] = StateValues(values);
  });
  return reward;
}

void Rewards::add_throughput(EventId event, const Control& control) {
  const TangibleGraph& graph = *graph_;
  Vector per_firing;
  Vector per_time;
  for (const ArcLabel& label : graph.labels) {
    const std::vector<ImmediateCount>& counts = graph.immediate_counts[label.immediates];
    const auto count = std::ranges::find(counts, event, &ImmediateCount::event);
    const double times = (label.event == event ? 1 : 0) + (count != counts.end() ? count->mean : 0);
    per_time.push_back(label.rate * times);
    per_firing.push_back(label.rate > 0 ? 0 : times);
  }
  const auto fill = [&](std::size_t first, std::span<double> values) {
    graph.arcs.with_words([&](const auto arcs) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        // Once for each event, since its branches' probabilities sum to 1 only up to rounding.
        auto last = static_cast<EventId>(graph.events.size());
        double total = 0;
        for (std::size_t k = graph.first_arc[first + i], end = graph.first_arc[first + i + 1];
             k < end; ++k) {
          const std::uint32_t label = arcs[k].label;
          if (std::exchange(last, graph.labels[label].event) != graph.labels[label].event)
            total += per_time[label];
        }
        values[i] = total;
      }
    });
  };
  Reward& reward = add(fill, control);
  if (sum(per_firing) > 0) reward.per_firing = std::move(per_firing);
}

void Rewards::find_largest() {
  for (const Reward& reward : rewards_) {
    double& most = largest_.emplace_back(0);
    for (const StateValues& values : reward.per_time)
      most = std::max(most, values.largest_magnitude());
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

TermValues Rewards::rates(OccupationView occupation) const {
  return rates(occupation, nullptr, 0);
}

TermValues Rewards::rates(OccupationView occupation, TermValues* magnitude, double shake) const {
  // For each slice, the terms and then the duration.
  const std::size_t width = rewards_.size() + 1;
  std::vector<ExactSum> sums(slices_.count() * width);
  slices_.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    std::span<const double> time = occupation.time.subspan(begin, end - begin);
    Vector moved(shake != 0 ? time.size() : 0);
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] = shaken(time[i], begin + i, shake);
    if (shake != 0) time = moved;
    for (std::size_t term = 0; term < rewards_.size(); ++term) {
      if (!rewards_[term].per_time.empty())
        rewards_[term].per_time[slice].weigh(time, sums[slice * width + term]);
    }
    add_exactly(time, sums[slice * width + rewards_.size()]);
  });
  for (std::size_t i = width; i < sums.size(); ++i) sums[i % width].add(sums[i]);
  const Wide duration = sums[rewards_.size()].total();

  TermValues values(size());
  for (std::size_t term = rewards_.size(); term < size(); ++term) {
    const std::size_t state = term - rewards_.size();
    values[term] = shaken(occupation.time[state], state, shake) / duration;
    if (magnitude != nullptr) (*magnitude)[term] = std::abs(values[term]);
  }
  for (std::size_t term = 0; term < rewards_.size(); ++term) {
    const Vector& per_firing = rewards_[term].per_firing;
    for (std::size_t arc = 0; !per_firing.empty() && arc < occupation.firings.size(); ++arc) {
      if (const double amount = per_firing[graph_->arcs[arc].label]; amount != 0)
        sums[term].add(Wide{amount} * shaken(occupation.firings[arc], arc, -shake));
    }
    values[term] = sums[term].total() / duration;
    if (magnitude != nullptr) (*magnitude)[term] = sums[term].gross() / duration;
  }
  return values;
}

Evidence Rewards::observe(OccupationView occupation, double relative, double lost,
                          const Occupation* possible) const {
  TermValues reach(size(), 1);
  if (possible != nullptr) static_cast<void>(rates(*possible, &reach, 0));
  Evidence evidence(size());
  evidence.value = rates(occupation, &evidence.bound, 0);
  for (std::size_t term = 0; term < size(); ++term) {
    evidence.bound[term] = 2 * std::numeric_limits<Wide>::epsilon() * evidence.bound[term] +
                           (reach[term] > 0 ? lost * largest_[term] : 0);
  }
  evidence.relative = relative;
  // The relative error alone would miss a measure that is a small difference of large ones.
  constexpr double kVisible = 1e-9;
  evidence.add_rival(rates(occupation, nullptr, kVisible), relative / kVisible);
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
