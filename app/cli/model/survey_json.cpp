#include "app/cli/model/survey_json.h"

namespace sojourn::cli {
namespace {

template <typename Node>
Json json_of(const std::vector<Invariant>& invariants, const std::vector<Node>& nodes) {
  Json list = Json::array();
  for (const Invariant& invariant : invariants) {
    Json object;
    object["members"] = Json::array();
    for (const auto& [index, weight] : invariant.members)
      object["members"].push_back({{"name", nodes[index].name}, {"weight", weight}});
    if constexpr (std::is_same_v<Node, Place>) object["tokens"] = invariant.tokens;
    list.push_back(std::move(object));
  }
  return list;
}

Json names_of(const std::vector<EventId>& events, const System& net) {
  Json list = Json::array();
  for (const EventId event : events) list.push_back(net.events()[event].name);
  return list;
}

Json json_of(const Path& deadlock, const System& net) {
  Json marking = Json::array();
  for (std::size_t place = 0; place < net.slot_names().size(); ++place) {
    if (const std::int32_t tokens = deadlock.states.back()[place]; tokens != 0)
      marking.push_back({{"place", net.slot_names()[place]}, {"tokens", tokens}});
  }
  return {{"marking", std::move(marking)}, {"path", names_of(deadlock.events, net)}};
}

}  // namespace

Json json_of(const Survey& survey, const System& net) {
  const Model& model = net.scope().model();
  Json bounds = Json::array();
  for (std::size_t place = 0; place < model.places.size(); ++place) {
    const Bound bound = survey.bound(place);
    bounds.push_back({{"place", model.places[place].name},
                      {"reached", bound.reached ? Json(*bound.reached) : Json()},
                      {"limit", bound.limit ? Json(*bound.limit) : Json()}});
  }
  Json deadlocks = Json::array();
  const Behaviour& behaviour = survey.behaviour;
  for (const Path& path : behaviour.deadlocks) deadlocks.push_back(json_of(path, net));
  return {
      {"invariants_complete", survey.invariants.is_complete},
      {"place_invariants", json_of(survey.invariants.of_places, model.places)},
      {"transition_invariants", json_of(survey.invariants.of_transitions, model.events)},
      {"search_complete", behaviour.is_complete},
      {"markings", behaviour.states},
      {"bounds", std::move(bounds)},
      {"dead_transitions", behaviour.is_complete ? names_of(behaviour.dead_events, net) : Json()},
      {"deadlock_count", behaviour.deadlock_count},
      {"deadlocks", std::move(deadlocks)}};
}

}  // namespace sojourn::cli
