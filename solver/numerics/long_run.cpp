#include "solver/numerics/long_run.h"

#include <algorithm>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/components.h"

namespace sojourn {

void share_by_flows(Vector& weights, double outside, const Vector& flows) {
  const double total = sum(flows);
  if (!(total > 1e-280)) {
    throw LimitError("where the model ends up depends on probabilities too small to represent");
  }
  add_scaled(weights, outside / total, flows);
}

LongRun::LongRun(Chain chain, std::span<const double> initial, double direct_budget,
                 const Control& control)
    : size_(chain.size()) {
  std::vector<std::uint32_t> roots;
  for (std::uint32_t state = 0; state < size_; ++state) {
    if (initial[state] > 0) roots.push_back(state);
  }
  const Components components =
      find_components(size_, roots, [&](std::uint32_t state, const auto& visit) {
        if (state % 65536 == 0) control.poll();
        chain.rates.for_row(state, [&](std::uint32_t to, double /*rate*/) { visit(to); });
      });
  const std::vector<std::uint32_t> class_of = components.closed_classes();

  std::vector<std::uint32_t> transient;
  std::vector<std::uint32_t> local(size_);
  classes_.resize(components.closed_count());
  initial_in_class_.resize(classes_.size());
  for (std::uint32_t state = 0; state < size_; ++state) {
    if (class_of[state] == Components::kUnreached) continue;
    const bool is_transient = class_of[state] == Components::kTransient;
    std::vector<std::uint32_t>& members = is_transient ? transient : classes_[class_of[state]];
    (is_transient ? initial_outside_ : initial_in_class_[class_of[state]]) += initial[state];
    local[state] = static_cast<std::uint32_t>(members.size());
    members.push_back(state);
  }
  if (size_ > 1 && classes_.front().size() == size_) {
    parts_.emplace_back(std::move(chain), direct_budget, control);
    return;
  }
  for (const std::vector<std::uint32_t>& members : classes_) {
    if (members.size() == 1) continue;
    Chain part;
    for (const std::uint32_t state : members) {
      chain.rates.for_row(state, [&](std::uint32_t to, double rate) { part.add(local[to], rate); });
      part.end_state();
    }
    parts_.emplace_back(std::move(part), direct_budget, control);
  }
  if (classes_.size() == 1 || transient.empty()) return;

  // State 0 of the restarted chain is the restart itself.
  Chain restarted;
  const double pace = chain.fastest_rate() / initial_outside_;
  for (const std::uint32_t state : transient) {
    if (initial[state] > 0) restarted.add(local[state] + 1, pace * initial[state]);
  }
  restarted.end_state();
  absorption_.end_row();
  for (const std::uint32_t state : transient) {
    chain.rates.for_row(state, [&](std::uint32_t to, double rate) {
      const bool absorbs = class_of[to] != Components::kTransient;
      restarted.add(absorbs ? 0 : local[to] + 1, rate);
      if (absorbs) absorption_.add(class_of[to], rate);
    });
    restarted.end_state();
    absorption_.end_row();
  }
  parts_.emplace_back(std::move(restarted), direct_budget, control);
}

bool LongRun::is_exact() const {
  return std::ranges::all_of(parts_, &Stationary::is_exact);
}

std::string LongRun::method() const {
  const auto iterated = std::ranges::find(parts_, false, &Stationary::is_exact);
  return iterated != parts_.end() ? iterated->method() : Stationary::kElimination;
}

std::optional<double> LongRun::advance(std::optional<double> (Stationary::*round)()) {
  std::optional<double> least;
  bool has_stalled = false;
  for (Stationary& part : parts_) {
    if (part.is_exact()) continue;
    const std::optional<double> gain = (part.*round)();
    if (gain) least = std::min(*gain, least.value_or(*gain));
    has_stalled |= !gain && round == &Stationary::improve;
  }
  return has_stalled ? std::nullopt : least;
}

Vector LongRun::class_weights() const {
  if (classes_.size() == 1) return {1};
  Vector weights = initial_in_class_;
  if (absorption_.rows() == 0) return weights;
  const std::span<const double> x = parts_.back().distribution();
  Vector flows(classes_.size());
  for (std::size_t state = 0; state < x.size(); ++state) {
    absorption_.for_row(state,
                        [&](std::uint32_t to, double rate) { flows[to] += x[state] * rate; });
  }
  share_by_flows(weights, initial_outside_, flows);
  return weights;
}

Vector LongRun::distribution() const {
  const Vector weights = class_weights();
  const Vector single{1};
  Vector result(size_);
  auto part = parts_.begin();
  for (std::size_t c = 0; c < classes_.size(); ++c) {
    const std::span<const double> x =
        classes_[c].size() == 1 ? std::span(single) : (part++)->distribution();
    const double factor = weights[c] / sum(x);
    for (std::size_t i = 0; i < x.size(); ++i) result[classes_[c][i]] = factor * x[i];
  }
  return result;
}

}  // namespace sojourn
