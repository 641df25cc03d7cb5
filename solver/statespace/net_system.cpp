#include "solver/statespace/net_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"
#include "solver/model/effects.h"
#include "solver/statespace/timed_enabling.h"

namespace sojourn {
namespace {

constexpr std::int32_t kUnbounded = std::numeric_limits<std::int32_t>::max();

template <typename Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name);
  return names;
}

StateNames place_slots(const Model& model) {
  StateNames slots;
  for (std::uint32_t i = 0; i < model.places.size(); ++i) slots[model.places[i].name].slot = i;
  return slots;
}

class NetSystem final : public System {
 public:
  NetSystem(const Model& model, const Settings& settings)
      : System(Scope(model, settings, place_slots(model)), names_of(model.places)),
        places_(place_slots(model)),
        transitions_(model.events.size()) {
    FaultList faults;
    for (const Definition& variable : model.variables) {
      faults.add(
          {variable.origin.where,
           fmt::format("VAR `{}` belongs to a diagram; name the diagram with DIAGRAM, or use "
                       "PLACE in a net",
                       variable.name)});
    }
    for (const Place& place : model.places) faults.attempt([&] { add_place(place); });
    for (const Event& event : model.events) {
      event_ids_.emplace(event.name, static_cast<EventId>(event_ids_.size()));
      faults.attempt([&] { add_event(compile_event(event, scope())); });
    }
    for (const Arc& arc : model.arcs) faults.attempt([&] { add_arc(arc); });
    for (std::size_t i = 0; i < model.events.size(); ++i) {
      faults.attempt([&] { add_updates(model.events[i], transitions_[i]); });
      faults.attempt([&] { add_resets(model.events[i], transitions_[i]); });
    }
    faults.throw_if_any();

    for (EventId id = 0; id < events().size(); ++id) {
      (events()[id].timing == Timing::Immediate ? immediate_ : timed_).push_back(id);
      shapes_.push_back(shape_of(id));
    }
    std::ranges::stable_sort(immediate_, std::greater(),
                             [&](EventId id) { return events()[id].priority; });
  }

  void start(const Settings& changes, Outcomes& out) const override {
    out.clear();
    const std::span<std::int32_t> marking = out.add(initial_, 1);
    for (const Setting& change : changes) {
      const auto place = places_.find(change.name);
      if (place == places_.end()) {
        throw UsageError(fmt::format("the net has no place `{}` to start from{}", change.name,
                                     did_you_mean(change.name, slot_names())));
      }
      const std::int32_t tokens = whole_number(change.value).value_or(-1);
      if (tokens < 0) {
        throw UsageError(
            fmt::format("`{}` cannot start with {} tokens", change.name, change.value));
      }
      marking[place->second.slot] = tokens;
    }
  }

  bool enabled(StateView state, std::vector<Enabling>& out) const override {
    out.clear();
    for (const EventId id : immediate_) {
      if (!out.empty() && events()[id].priority < events()[out.front().event].priority) break;
      if (degree(state, id) == 0) continue;
      // As with a rate, weight 0 means that the transition does not fire.
      if (const double weight = value(state, id); weight > 0) out.push_back({id, weight});
    }
    if (!out.empty()) return true;
    for (const EventId id : timed_) add_if_running(*this, state, id, out);
    return false;
  }

  [[nodiscard]] int clocks(StateView state, EventId event) const override {
    const std::int32_t demand = degree(state, event);
    if (demand == 0) return 0;
    const std::int32_t busy = std::min(demand, servers(state, event));
    if (busy == kUnbounded) {
      fail_in(state, events()[event].where,
              fmt::format("`{}` has infinitely many servers and no input arc to limit them",
                          events()[event].name));
    }
    return busy;
  }

  void fire(StateView state, EventId event, Outcomes& out) const override {
    out.clear();
    const std::span<std::int32_t> next = out.add(state, 1);
    const Transition& transition = transitions_[event];
    for (const Link& input : transition.inputs) next[input.place] -= multiplicity(input, state);
    for (const Link& output : transition.outputs) {
      std::int32_t& tokens = next[output.place];
      if (__builtin_add_overflow(tokens, multiplicity(output, state), &tokens) ||
          tokens == kUnbounded) {
        throw LimitError(
            fmt::format("`{}` grows past {} tokens; bound it with an inhibitor arc or a guard",
                        slot_names()[output.place], kUnbounded - 1));
      }
    }
    if (!transition.updates.empty()) update(state, event, next);
    for (const Restart& restart : transition.restarts) {
      if (holds(restart.condition, state, events()[event].where)) out.discard(restart.event);
    }
  }

  [[nodiscard]] const std::vector<TransitionShape>* shapes() const override { return &shapes_; }

  [[nodiscard]] std::string describe(StateView state) const override {
    std::string text;
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (state[i] == 0) continue;
      text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", slot_names()[i], state[i]);
    }
    if (!text.empty()) return text;
    return state.empty() ? "without places" : "with no tokens in " + list_names(slot_names());
  }

 private:
  /// All arcs of one kind between a place and a transition. Parallel arcs add up.
  struct Link {
    std::uint32_t place = 0;
    std::int32_t fixed = 0;
    std::vector<std::pair<Program, const Arc*>> varying;
  };
  struct Assignment {
    std::uint32_t place = 0;
    Program value;
    SourceLocation where;
  };
  struct Restart {
    EventId event = 0;
    Program condition;
  };
  struct Transition {
    std::vector<Link> inputs;
    std::vector<Link> outputs;
    std::vector<Link> inhibitors;
    std::vector<Assignment> updates;
    std::vector<Restart> restarts;
  };

  void add_place(const Place& place) {
    const std::int32_t tokens =
        scope().integer(place.tokens, fmt::format("the initial tokens of `{}`", place.name));
    if (tokens < 0) {
      throw ModelError(place.tokens.where,
                       fmt::format("`{}` cannot hold {} tokens", place.name, tokens));
    }
    initial_.push_back(tokens);
  }

  void check_ends(const Arc& arc) const {
    const SourceLocation& where = arc.origin.where;
    for (const std::string& end : {arc.from, arc.to}) {
      if (places_.contains(end) || event_ids_.contains(end)) continue;
      std::vector<std::string> known = names_of(scope().model().events);
      known.insert(known.end(), slot_names().begin(), slot_names().end());
      const std::string hint = did_you_mean(end, known);
      throw ModelError(
          where, fmt::format("unknown place or transition `{}`{}", end,
                             hint.empty() ? "; declare it with PLACE, EXP, DET or IMM" : hint));
    }
    const bool from_place = places_.contains(arc.from);
    if (from_place == places_.contains(arc.to)) {
      throw ModelError(where, fmt::format("`{}` and `{}` are both {}; put a {} between them",
                                          arc.from, arc.to, from_place ? "places" : "transitions",
                                          from_place ? "transition" : "place"));
    }
    if (arc.inhibitor && !from_place) {
      throw ModelError(
          where, fmt::format("an inhibitor arc starts at a place; did you mean `{} -o {}`?", arc.to,
                             arc.from));
    }
  }

  void add_arc(const Arc& arc) {
    check_ends(arc);
    const bool from_place = places_.contains(arc.from);
    const std::uint32_t place = places_.at(from_place ? arc.from : arc.to).slot;
    Transition& transition = transitions_[event_ids_.at(from_place ? arc.to : arc.from)];
    std::vector<Link>& links = arc.inhibitor
                                   ? transition.inhibitors
                                   : (from_place ? transition.inputs : transition.outputs);
    const auto parallel =
        arc.inhibitor ? links.end() : std::ranges::find(links, place, &Link::place);
    if (parallel != links.end()) {
      warn(arc.origin.where,
           fmt::format("a second arc from `{}` to `{}`; their multiplicities add up", arc.from,
                       arc.to));
    }
    Link& link = parallel != links.end() ? *parallel : links.emplace_back(Link{place, 0, {}});
    Program times = scope().compile_or(arc.multiplicity, 1);
    if (!times.is_constant()) {
      link.varying.emplace_back(std::move(times), &arc);
    } else if (!add_multiplicity(times({}), link.fixed)) {
      throw ModelError(arc.multiplicity.where, multiplicity_fault(arc, times({})));
    }
  }

  void add_updates(const Event& event, Transition& transition) const {
    for (const Update& update : updates_of(event)) {
      const auto place = places_.find(update.place);
      if (place == places_.end()) {
        throw ModelError(update.where, fmt::format("SET names no place `{}`{}", update.place,
                                                   did_you_mean(update.place, slot_names())));
      }
      const std::uint32_t slot = place->second.slot;
      if (std::ranges::count(transition.updates, slot, &Assignment::place) > 0) {
        throw ModelError(update.where, fmt::format("`{}` is set twice; keep one", update.place));
      }
      transition.updates.push_back({slot, scope().compile(update.value), update.where});
    }
  }

  void add_resets(const Event& event, Transition& transition) const {
    const std::vector<Event>& all = scope().model().events;
    for (const Reset& reset : resets_of(event)) {
      const auto found = event_ids_.find(reset.event);
      if (found == event_ids_.end()) {
        throw ModelError(reset.where, fmt::format("RESET names no transition `{}`{}", reset.event,
                                                  did_you_mean(reset.event, names_of(all))));
      }
      Program condition = reset.condition ? scope().compile(*reset.condition) : Program(1);
      // An exponential delay has no memory, so restarting it changes nothing.
      const Timing timing = all[found->second].timing;
      if (timing == Timing::Deterministic || timing == Timing::General) {
        transition.restarts.push_back({found->second, std::move(condition)});
      }
    }
  }

  /// All values are read in the marking that the arcs leave, before any is assigned.
  void update(StateView before, EventId event, std::span<std::int32_t> next) const {
    thread_local std::vector<std::int32_t> moved;
    moved.assign(next.begin(), next.end());
    for (const Assignment& assignment : transitions_[event].updates) {
      const double value = assignment.value(moved);
      const std::int32_t tokens = whole_number(value).value_or(-1);
      if (tokens < 0 || tokens == kUnbounded) {
        fail_in(before, assignment.where,
                fmt::format("`{}` sets `{}` to {}, not a whole number from 0 to {}",
                            events()[event].name, slot_names()[assignment.place], value,
                            kUnbounded - 1));
      }
      next[assignment.place] = tokens;
    }
  }

  [[nodiscard]] TransitionShape shape_of(EventId event) const {
    const Transition& transition = transitions_[event];
    const TimedEvent& timed = events()[event];
    TransitionShape shape;
    std::set<std::uint32_t> reads;
    const auto note = [&](const Program& program) {
      for (const std::uint32_t slot : program.slots_read()) reads.insert(slot);
    };
    for (const Program* program : {&timed.value, &timed.guard, &timed.servers, &timed.tie_weight}) {
      note(*program);
    }
    if (timed.distribution && !timed.distribution->is_constant()) {
      for (std::uint32_t slot = 0; slot < initial_.size(); ++slot) reads.insert(slot);
    }
    for (const auto* links : {&transition.inputs, &transition.inhibitors}) {
      for (const Link& link : *links) {
        reads.insert(link.place);
        for (const auto& varying : link.varying) note(varying.first);
      }
    }
    shape.reads.assign(reads.begin(), reads.end());

    const auto are_fixed = [](const std::vector<Link>& links) {
      return std::ranges::all_of(links, [](const Link& link) { return link.varying.empty(); });
    };
    shape.is_plain = transition.updates.empty() && transition.restarts.empty() &&
                     are_fixed(transition.inputs) && are_fixed(transition.inhibitors) &&
                     are_fixed(transition.outputs);
    if (!shape.is_plain) return shape;
    for (const Link& link : transition.inputs) shape.inputs.push_back({link.place, link.fixed});
    for (const Link& link : transition.outputs) shape.outputs.push_back({link.place, link.fixed});
    for (const Link& link : transition.inhibitors) {
      shape.inhibitors.push_back({link.place, link.fixed});
    }
    return shape;
  }

  static bool add_multiplicity(double times, std::int32_t& sum) {
    const std::int32_t whole = whole_number(times).value_or(-1);
    return whole >= 0 && !__builtin_add_overflow(sum, whole, &sum);
  }

  static std::string multiplicity_fault(const Arc& arc, double times) {
    return fmt::format(
        "the arc from `{}` to `{}` has multiplicity {}, not a whole number from 0 to {}", arc.from,
        arc.to, times, kUnbounded);
  }

  [[nodiscard]] std::int32_t multiplicity(const Link& link, StateView state) const {
    std::int32_t sum = link.fixed;
    for (const auto& [times, arc] : link.varying) {
      if (!add_multiplicity(times(state), sum)) {
        fail_in(state, arc->multiplicity.where, multiplicity_fault(*arc, times(state)));
      }
    }
    return sum;
  }

  /// The enabling degree; 0 if an inhibitor or the guard disables the transition. Fixed arcs go
  /// first, then the guard, then varying arcs: each may rely on those before it.
  [[nodiscard]] std::int32_t degree(StateView state, EventId event) const {
    const Transition& transition = transitions_[event];
    for (const Link& input : transition.inputs) {
      if (state[input.place] < input.fixed) return 0;
    }
    for (const Link& inhibitor : transition.inhibitors) {
      if (inhibitor.varying.empty() && state[inhibitor.place] >= inhibitor.fixed) return 0;
    }
    if (!holds(events()[event].guard, state, events()[event].where)) return 0;
    for (const Link& inhibitor : transition.inhibitors) {
      if (state[inhibitor.place] >= multiplicity(inhibitor, state)) return 0;
    }
    std::int32_t least = kUnbounded;
    for (const Link& input : transition.inputs) {
      const std::int32_t times = multiplicity(input, state);
      if (times > 0)
        least = std::min(least, times == 1 ? state[input.place] : state[input.place] / times);
    }
    return least;
  }

  StateNames places_;
  std::map<std::string, EventId> event_ids_;
  std::vector<Transition> transitions_;
  std::vector<TransitionShape> shapes_;
  std::vector<std::int32_t> initial_;
  std::vector<EventId> immediate_;  ///< Highest priority first.
  std::vector<EventId> timed_;
};

}  // namespace

std::unique_ptr<System> compile_net(const Model& model, const Settings& settings) {
  return std::make_unique<NetSystem>(model, settings);
}

}  // namespace sojourn
