#include "app/cli/model/survey_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/terminal.h"
#include "solver/expression/names.h"

namespace sojourn::cli {
namespace {

/// A heading and its first lines. `line` gives the cells of one of the `known`.
template <typename Line>
std::string section(std::string_view heading, std::size_t count, std::size_t known,
                    bool is_complete, const Line& line) {
  constexpr std::size_t kMostLines = 20;
  if (count == 0) return fmt::format("{}: {}\n", heading, is_complete ? "none" : "none found");
  std::vector<std::vector<std::string>> rows;
  for (std::size_t i = 0; i < std::min(known, kMostLines); ++i) {
    rows.push_back(line(i));
    rows.back().front().insert(0, "  ");
  }
  if (rows.size() < count) rows.push_back({fmt::format("  and {} more", count - rows.size())});
  return fmt::format("{}:\n{}", heading, aligned(rows));
}

}  // namespace

std::string to_text(const Survey& survey, const System& net) {
  using Cells = std::vector<std::string>;
  const Model& model = net.scope().model();
  const Behaviour& behaviour = survey.behaviour;
  std::string text = "\n";
  for (const bool of_places : {true, false}) {
    const auto& list = of_places ? survey.invariants.of_places : survey.invariants.of_transitions;
    text += section(of_places ? "Place invariants" : "Transition invariants", list.size(),
                    list.size(), survey.invariants.is_complete,
                    [&](std::size_t i) { return Cells{describe(list[i], model, of_places)}; });
  }
  text +=
      section("Most tokens", model.places.size(), model.places.size(), true, [&](std::size_t i) {
        return Cells{spell_name(model.places[i].name), describe(survey.bound(i))};
      });
  const std::vector<EventId>& dead = behaviour.dead_events;
  text +=
      behaviour.is_complete
          ? section("Dead transitions", dead.size(), dead.size(), true,
                    [&](std::size_t i) { return Cells{spell_name(net.events()[dead[i]].name)}; })
          : "Dead transitions: unknown\n";
  text +=
      section("Deadlocks", behaviour.deadlock_count, behaviour.deadlocks.size(),
              behaviour.is_complete, [&](std::size_t i) {
                const Path& path = behaviour.deadlocks[i];
                return Cells{net.describe(path.states.back()),
                             path.events.empty() ? "at the start" : "after " + describe(path, net)};
              });
  if (!survey.invariants.is_complete) text += "There may be more invariants than these.\n";
  if (survey.fault) return text + "A fault in some marking ended the search of the markings.\n";
  if (behaviour.is_complete) return text;
  return text +
         fmt::format("The search was cut short at {} markings; `sojourn graph` goes through all.\n",
                     behaviour.states);
}

}  // namespace sojourn::cli
