#include "tests/solver/engines/random_models.h"

#include <fmt/core.h>

#include <random>

#include "tests/support/models.h"

namespace sojourn::test {
namespace {

/// Each draw is a statement of its own, since the order of arguments is the compiler's choice.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  unsigned below(std::size_t count) { return static_cast<unsigned>(engine_() % count); }
  std::string pick(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }
  std::string rate() { return pick({"0.4", "0.7", "1", "1.6", "2.5"}); }

 private:
  std::mt19937 engine_;
};

}  // namespace

RandomModel random_net(unsigned seed, const std::vector<std::string>& delays) {
  Dice dice(seed);
  const unsigned places = 3 + dice.below(2);
  const auto place = [&] { return fmt::format("P{}", dice.below(places)); };
  std::string text = fmt::format("PLACE P0 {};\n", 1 + dice.below(2));
  text += fmt::format("PLACE P1 {};\n", dice.below(2));
  for (unsigned i = 2; i < places; ++i) text += fmt::format("PLACE P{} 0;\n", i);
  const unsigned transitions = places + 1 + dice.below(3);
  for (unsigned i = 0; i < transitions; ++i) {
    // A ring keeps the tokens moving, and the other transitions cut across it.
    const unsigned from = i < places ? i : dice.below(places);
    const unsigned to = i < places ? (i + 1) % places : dice.below(places);
    const unsigned kind = dice.below(10);
    const bool is_immediate = kind == 0 && from < to;
    if (is_immediate) {
      text += fmt::format("IMM T{} {}", i, dice.rate());
    } else if (kind < 5 && !delays.empty()) {
      text += fmt::format("DET T{} {}", i, dice.pick(delays));
    } else {
      text += fmt::format("EXP T{} {}", i, dice.rate());
      if (kind == 9) text += fmt::format(" * (1 + {})", place());
    }
    if (!is_immediate && dice.below(3) == 0) text += " SERVERS " + dice.pick({"2", "INF"});
    if (dice.below(6) == 0) text += fmt::format(" GUARD {} < 2", place());
    text += fmt::format(";\nARC P{} -> T{} -> P{};\n", from, i, to);
    if (dice.below(8) == 0)
      text += fmt::format("ARC P{} -o T{};\n", (from + 1 + dice.below(places - 1)) % places, i);
  }
  text +=
      "MEASURE Mean E{P0}; MEASURE Both P{P1 > 0 AND P2 == 0}; MEASURE First X{T0}; MEASURE Second "
      "X{T1};\n"
      "MEASURE Area A{P1}; MEASURE Reach T{P2 > 0};\n";
  return {text, model_of(text)};
}

RandomModel random_chart(unsigned seed) {
  Dice dice(seed);
  std::string timing = "VAR n 0;\n";
  unsigned events = 0;
  const auto label = [&] {
    const unsigned kind = dice.below(10);
    std::string text;
    if (kind < 2 && events > 0) {
      text = "after(" + dice.pick({"500 ms", "1 s"}) + ")";
    } else if (kind == 2 && events > 0) {
      text = fmt::format("e{}", dice.below(events));
    } else {
      text = fmt::format("e{}", events++);
      timing += kind == 3 ? fmt::format("DET {} 1;\n", text)
                          : fmt::format("EXP {} {};\n", text, dice.rate());
    }
    return text + dice.pick({"", "", "", " [n < 2] / n++", " [n > 0] / n--", " / n = 0"});
  };
  std::string diagram =
      "@startuml\n[*] --> Top\nstate Top {\n[*] --> Outer\nstate Outer {\n[*] --> A\n";
  const auto arrow = [&](const std::string& from, const std::string& to) {
    diagram += fmt::format("{} --> {} : {}\n", from, to, label());
  };
  arrow("A", "B");
  arrow("B", dice.pick({"A", "B"}));
  diagram += "}\n";
  arrow(dice.pick({"Outer", "B"}), "C");
  arrow("C", dice.pick({"Outer", "Outer[H]", "B"}));
  diagram += "--\n[*] --> D\n";
  arrow("D", "F");
  arrow("F", "D");
  const std::string again = dice.pick({"D", "F"});
  arrow(again, again);
  diagram += "}\n@enduml\n";
  timing +=
      "MEASURE Count E{n}; MEASURE Both P{B AND F}; MEASURE First X{e0}; MEASURE Area A{C}; "
      "MEASURE Reach T{C};\n";
  Model model = read_model(diagram, "model.puml").model;
  const Model timed = model_of(timing);
  model.variables = timed.variables;
  model.events = timed.events;
  model.measures = timed.measures;
  return {diagram + timing, model};
}

}  // namespace sojourn::test
