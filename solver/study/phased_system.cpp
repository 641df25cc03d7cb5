#include "solver/study/phased_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace sojourn {
namespace {

std::vector<std::string> slots_with_phases(const System& inner,
                                           const std::vector<PhasedEvent>& phased) {
  std::vector<std::string> names = inner.slot_names();
  for (const PhasedEvent& one : phased) {
    for (std::size_t clock = 1; clock <= one.most_clocks; ++clock) {
      names.push_back(fmt::format("phase of {}{}", inner.events()[one.event].name,
                                  one.most_clocks > 1 ? fmt::format(" #{}", clock) : ""));
    }
  }
  return names;
}

void put_in_order(const PhasedEvent& event, std::span<std::int32_t> clocks) {
  if (!event.needs_order) std::ranges::sort(clocks, std::greater());
}

}  // namespace

void PhasedEvent::add(const std::vector<double>& parameters, PhaseType type) {
  const std::size_t offset = phases.size();
  for (PhaseType::Step& step : type.first) step.to += offset;
  starts.emplace(parameters, std::move(type.first));
  for (PhaseType::Phase& phase : type.phases) {
    for (PhaseType::Step& step : phase.next) step.to += offset;
    phases.push_back(std::move(phase));
  }
}

PhasedSystem::PhasedSystem(std::unique_ptr<System> inner, std::vector<PhasedEvent> phased,
                           const std::vector<Diagnostic>& notes)
    : System(*inner, slots_with_phases(*inner, phased)),
      inner_(std::move(inner)),
      phased_(std::move(phased)),
      first_slot_{inner_->slot_names().size()},
      index_of_(inner_->events().size(), -1) {
  for (std::size_t k = 0; k < phased_.size(); ++k) {
    index_of_[phased_[k].event] = static_cast<int>(k);
    first_slot_.push_back(first_slot_.back() + phased_[k].most_clocks);
  }
  const auto add_exponential = [&](const TimedEvent& like, const char* suffix) {
    TimedEvent event;
    event.name = like.name + suffix;
    event.timing = Timing::Exponential;
    event.where = like.where;
    add_event(std::move(event));
  };
  for (EventId id = 0; id < index_of_.size(); ++id) {
    if (index_of_[id] < 0) {
      add_event(inner_->events()[id]);
    } else {
      add_exponential(inner_->events()[id], "");
    }
  }
  for (const PhasedEvent& one : phased_) add_exponential(inner_->events()[one.event], " (phase)");
  for (const Diagnostic& note : notes) warn(note.where, note.message);
}

std::span<std::int32_t> PhasedSystem::clocks_in(std::span<std::int32_t> state,
                                                std::size_t k) const {
  return state.subspan(first_slot_[k], phased_[k].most_clocks);
}

double PhasedSystem::rate(StateView state, std::size_t k, int running, bool ending) const {
  double sum = 0;
  for (const std::int32_t number : state.subspan(first_slot_[k], running)) {
    const PhaseType::Phase& phase = phased_[k].phases[number - 1];
    if (phase.next.empty() == ending) sum += phase.rate;
  }
  return sum;
}

template <typename Visit>
void PhasedSystem::choose_clock(StateView state, std::size_t k, bool ending,
                                const Visit& visit) const {
  const int running = inner_->clocks(own(state), phased_[k].event);
  const double total = rate(state, k, running, ending);
  const StateView numbers = state.subspan(first_slot_[k], running);
  for (std::size_t clock = 0, alike = 1; clock < numbers.size(); clock += alike) {
    // Neighbours in one phase lead to the same state, unless one overtakes the other in age order.
    const bool pools = ending || !phased_[k].needs_order;
    alike = 1;
    while (pools && clock + alike < numbers.size() && numbers[clock + alike] == numbers[clock])
      ++alike;
    const PhaseType::Phase& phase = phased_[k].phases[numbers[clock] - 1];
    if (phase.next.empty() == ending)
      visit(clock, phase, static_cast<double>(alike) * phase.rate / total);
  }
}

void PhasedSystem::start(const Settings& changes, Outcomes& out) const {
  Outcomes steps;
  inner_->start(changes, steps);
  out.clear();
  settle(steps, Slots(first_slot_.back()), 1, out);
}

bool PhasedSystem::enabled(StateView state, std::vector<Enabling>& out) const {
  if (inner_->enabled(own(state), out)) return true;
  for (std::size_t i = 0, count = out.size(); i < count; ++i) {
    const int k = index_of_[out[i].event];
    if (k < 0) continue;
    const auto running = static_cast<int>(out[i].value);
    out[i].value = rate(state, k, running, true);
    out.push_back({static_cast<EventId>(index_of_.size() + k), rate(state, k, running, false)});
  }
  std::erase_if(out, [](const Enabling& enabling) { return enabling.value == 0; });
  return false;
}

int PhasedSystem::clocks(StateView state, EventId event) const {
  return event < index_of_.size() ? inner_->clocks(own(state), event) : 0;
}

void PhasedSystem::fire(StateView state, EventId event, Outcomes& out) const {
  out.clear();
  if (event >= index_of_.size()) {
    const std::size_t k = event - index_of_.size();
    choose_clock(state, k, false, [&](std::size_t clock, const auto& phase, double probability) {
      for (const PhaseType::Step& step : phase.next) {
        const auto numbers = clocks_in(out.add(state, probability * step.probability), k);
        numbers[clock] = static_cast<std::int32_t>(step.to + 1);
        put_in_order(phased_[k], numbers);
      }
    });
    return;
  }
  thread_local Outcomes steps;
  inner_->fire(own(state), event, steps);
  const int k = index_of_[event];
  if (k < 0) return settle(steps, state, 1, out);
  thread_local Slots rest;
  choose_clock(state, k, true, [&](std::size_t clock, const auto& /*phase*/, double probability) {
    rest.assign(state.begin(), state.end());
    const std::span<std::int32_t> younger = clocks_in(rest, k).subspan(clock);
    std::shift_left(younger.begin(), younger.end(), 1);
    younger.back() = 0;
    settle(steps, rest, probability, out);
  });
}

void PhasedSystem::settle(const Outcomes& steps, StateView before, double probability,
                          Outcomes& out) const {
  thread_local Slots state;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    state.assign(before.begin(), before.end());
    std::ranges::copy(steps.state(i), state.begin());
    for (const EventId event : steps.discarded(i)) {
      if (index_of_[event] >= 0) std::ranges::fill(clocks_in(state, index_of_[event]), 0);
    }
    start_clocks(state, 0, probability * steps.probability(i), steps.discarded(i), out);
  }
}

void PhasedSystem::start_clocks(Slots& state, std::size_t k, double probability,
                                std::span<const EventId> discarded, Outcomes& out) const {
  if (k == phased_.size()) {
    if (probability == 0) return;
    out.add(state, probability);
    for (const EventId event : discarded) out.discard(event);
    return;
  }
  const PhasedEvent& one = phased_[k];
  const std::span<std::int32_t> numbers = clocks_in(state, k);
  const auto wanted = static_cast<std::size_t>(inner_->clocks(own(state), one.event));
  if (!inner_->events()[one.event].resumes) std::ranges::fill(numbers.subspan(wanted), 0);
  const auto held = static_cast<std::size_t>(std::ranges::find(numbers, 0) - numbers.begin());
  if (held >= wanted) return start_clocks(state, k + 1, probability, discarded, out);

  const std::vector<PhaseType::Step>& first =
      one.starts.size() == 1
          ? one.starts.begin()->second
          : one.starts.at(inner_->distribution(own(state), one.event).parameters);
  const Slots old(numbers.begin(), numbers.end());
  std::map<Slots, double> ways{{old, probability}};
  for (std::size_t clock = held; clock < wanted; ++clock) {
    for (const auto& [way, weight] : std::exchange(ways, {})) {
      for (const PhaseType::Step& step : first) {
        Slots longer = way;
        longer[clock] = static_cast<std::int32_t>(step.to + 1);
        put_in_order(one, longer);
        ways[longer] += weight * step.probability;
      }
    }
  }
  for (const auto& [way, weight] : ways) {
    std::ranges::copy(way, numbers.begin());
    start_clocks(state, k + 1, weight, discarded, out);
  }
  std::ranges::copy(old, numbers.begin());
}

std::string PhasedSystem::describe(StateView state) const {
  std::string text = inner_->describe(own(state));
  for (std::size_t slot = first_slot_.front(); slot < state.size(); ++slot) {
    if (state[slot] > 0) text += fmt::format(", {} = {}", slot_names()[slot], state[slot]);
  }
  return text;
}

std::string PhasedSystem::variant() const {
  std::string text = inner_->variant();
  const auto add_steps = [&](const std::vector<PhaseType::Step>& steps) {
    for (const auto& [to, probability] : steps) text += fmt::format(">{}:{}", to, probability);
  };
  for (const PhasedEvent& one : phased_) {
    text += fmt::format(";{} {} {}", one.event, one.most_clocks, one.needs_order);
    for (const auto& start : one.starts) add_steps(start.second);
    for (const PhaseType::Phase& phase : one.phases) {
      text += fmt::format(" {}", phase.rate);
      add_steps(phase.next);
    }
  }
  return text;
}

}  // namespace sojourn
