#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "importers/native/reader.h"
#include "importers/uml/plantuml.h"
#include "solver/statespace/chart/configuration.h"
#include "solver/statespace/chart/step.h"
#include "solver/statespace/explorer.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::UnorderedElementsAre;
using Lines = std::vector<std::string>;

Model chart_model(const std::string& diagram, const std::string& timing) {
  Model model = native::read_document(timing, "timing").model;
  std::vector<Diagnostic> warnings;
  model.chart = uml::read_plantuml(diagram, "chart", "", warnings);
  return model;
}

/// A diagram's tangible graph in words. A trigger that the timing lacks has rate 1.
struct Chart {
  explicit Chart(const std::string& diagram, const std::string& timing = "",
                 const Settings& start = {})
      : model(chart_model(diagram, timing)),
        system(compile_system(model, {}, MissingTiming::AssumeUnitRate)),
        graph(explore(*system, {1000, {{start, 1}}})) {}

  [[nodiscard]] std::string state(std::size_t id) const {
    return system->describe(graph.states->state(id));
  }

  [[nodiscard]] Lines states() const {
    Lines all;
    for (std::size_t id = 0; id < graph.size(); ++id) all.push_back(state(id));
    return all;
  }

  /// Where an event leads from a state: "target", "target @probability", and "!" with each clock
  /// that is cut.
  [[nodiscard]] Lines after(const std::string& from, const std::string& event) const {
    Lines targets;
    for (std::size_t id = 0; id < graph.size(); ++id) {
      for (const GraphArc& arc : graph.arcs_of(id)) {
        const ArcLabel& label = graph.labels[arc.label];
        if (state(id) != from || graph.events[label.event].name != event) continue;
        std::string text = state(arc.target);
        if (label.probability != 1) text += fmt::format(" @{:.4g}", label.probability);
        for (const auto& cut : graph.clock_changes[label.clocks].cuts) {
          text += " !" + graph.events[cut.event].name;
        }
        targets.push_back(text);
      }
    }
    return targets;
  }

  /// The mean firings of an immediate event after the first arc of the first state.
  [[nodiscard]] double firings(const std::string& event) const {
    for (const auto& count : graph.immediate_counts[graph.labels[graph.arcs[0].label].immediates]) {
      if (graph.events[count.event].name == event) return count.mean;
    }
    return 0;
  }

  [[nodiscard]] Lines warnings() const {
    Lines all;
    for (const Diagnostic& warning : system->warnings()) all.push_back(warning.message);
    return all;
  }

  Model model;
  std::unique_ptr<System> system;
  TangibleGraph graph;
};

std::string fault_of(const std::string& diagram, const std::string& timing = "") {
  try {
    const Model model = chart_model(diagram, timing);
    static_cast<void>(explore(*compile_system(model)));
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no fault";
}

TEST(Chart, RunsExitsEffectAndEntriesInOrder) {
  const Chart chart(R"([*] --> P
state P {
  [*] --> A
  A : exit / t = 10*t + 1
}
P : exit / t = 10*t + 2
state Q {
  [*] --> B : / t = 10*t + 5
  B : entry / t = 10*t + 6
  --
  [*] --> C
  C : entry / t = 10*t + 7
}
Q : entry / t = 10*t + 4
A --> Q : go / t = 10*t + 3)",
                    "VAR t 0;");
  EXPECT_THAT(chart.states(), ElementsAre("A, t = 0", "B, C, t = 1234567"));
}

TEST(Chart, EveryFormOfAssignmentWorks) {
  const Chart chart("[*] --> A\nA --> B : go / a = 5; b := a * 2; a -= 1 + 1; b += 3; a++; b--",
                    "VAR a 0; VAR b 0;");
  EXPECT_EQ(chart.state(1), "B, a = 4, b = 12");
}

TEST(Chart, ChoiceSeesTheActionsBeforeIt) {
  const Chart chart(R"(state c <<choice>>
[*] --> A
A --> c : go / n++
c --> A : [n < 2]
c --> B : [else])",
                    "VAR n 0;");
  EXPECT_THAT(chart.states(), ElementsAre("A, n = 0", "A, n = 1", "B, n = 2"));
}

TEST(Chart, ChoiceIsLeftBeforeOtherImmediateTransitions) {
  const Chart chart(R"(state c <<choice>>
[*] --> A
A --> c : go / n++
c --> Seen : [n == 1]
c --> Missed : [else]
--
[*] --> W
W --> X : IMM_take [n == 1] / n--)",
                    "VAR n 0; IMM take 1; 9;");
  EXPECT_THAT(chart.after("A, W, n = 0", "go"), ElementsAre("Seen, X, n = 0"));
}

TEST(Chart, WeightsAndPrioritiesDecideAndAreCounted) {
  const Chart chart(R"(state c <<choice>>
[*] --> A
A --> c : go
c --> B : IMM_b
c --> C
c --> D : low)",
                    "IMM b 3; IMM low 100 PRIORITY 0;");
  EXPECT_THAT(chart.after("A", "go"), UnorderedElementsAre("B @0.75", "C @0.25"));
  EXPECT_DOUBLE_EQ(chart.firings("b"), 0.75);
}

TEST(Chart, ElseAnswersToItsOwnTriggerAndToGuardClauses) {
  const Chart own("[*] --> A\nA --> B : e [0]\nA --> C : e [else]\nA --> D : f [1]");
  EXPECT_THAT(own.after("A", "e"), ElementsAre("C"));
  const std::string clause = "state c <<choice>>\n[*] --> c\nc --> B : b\nc --> C : [else]";
  EXPECT_THAT(Chart(clause, "IMM b 1 GUARD 0;").states(), ElementsAre("C"));
  EXPECT_THAT(Chart(clause, "IMM b 1 GUARD 1;").states(), ElementsAre("B"));
}

TEST(Chart, CompletionWaitsForEveryRegion) {
  const Chart chart(
      "[*] --> R\nstate R {\n[*] --> A\nA --> [*] : a\n--\n[*] --> B\nB --> [*] : b\n}\nR --> "
      "Done");
  EXPECT_THAT(chart.states(), UnorderedElementsAre("A, B", "R[*], B", "A, R[*]", "Done"));
  EXPECT_EQ(chart.graph.count_deadlocks(), 1);
}

TEST(Chart, OneEventFiresInEachRegionInnermostFirstElseEvenly) {
  const Chart chart(R"([*] --> P
state P {
  [*] --> A
  A --> B : e [n == 0] / n++
  A --> C : e
  --
  [*] --> X
  X --> Y : e [n == 0]
}
P --> Out : e)",
                    "VAR n 0;");
  EXPECT_THAT(chart.after("A, X, n = 0", "e"),
              UnorderedElementsAre("B, Y, n = 1 @0.5", "C, Y, n = 0 @0.5"));
  EXPECT_THAT(chart.after("C, Y, n = 0", "e"), ElementsAre("Out, n = 0"));
}

TEST(Chart, OfRegionsThatBothLeaveOneWinsAfterTheOthersFired) {
  const Chart chart(R"([*] --> P
state P {
  [*] --> A
  --
  [*] --> B
  --
  [*] --> C
  C --> D : e / n++
}
A --> Left : e
B --> Right : e)",
                    "VAR n 0;");
  EXPECT_THAT(chart.after("A, B, C, n = 0", "e"),
              UnorderedElementsAre("Left, n = 1 @0.5", "Right, n = 1 @0.5"));
}

TEST(Chart, InternalEventsAreHandledInOrderBeforeTimePasses) {
  const Chart chart(R"([*] --> A
A --> B : go / send x; ^y; send x; send x
--
[*] --> S0
S0 --> S1 : x
S0 --> Wrong : y
S1 --> S2 : y
S2 --> S3 : x)");
  EXPECT_THAT(chart.states(), ElementsAre("A, S0", "B, S3"));
  EXPECT_DOUBLE_EQ(chart.firings("x"), 3);
}

TEST(Chart, CompletionGoesBeforeInternalEvents) {
  EXPECT_EQ(Chart("[*] --> A\nA --> B : go / send x\nB --> C\nC --> D : x").state(1), "D");
}

TEST(Chart, LeavingTheSourceDiscardsTheClock) {
  const Chart chart(R"([*] --> P
state P {
  [*] --> A
  A --> A : self
  A --> B : next
  A --> End : inner
  B --> End : inner
  A : quiet / n = 0
}
P --> P : again
P --> Out : outer)",
                    "VAR n 0; DET inner 1; DET outer 2;");
  EXPECT_THAT(chart.after("A, n = 0", "self"), ElementsAre("A, n = 0 !inner"));
  EXPECT_THAT(chart.after("A, n = 0", "next"), ElementsAre("B, n = 0 !inner"));
  EXPECT_THAT(chart.after("A, n = 0", "again"), ElementsAre("A, n = 0 !inner !outer"));
  EXPECT_THAT(chart.after("A, n = 0", "quiet"), ElementsAre("A, n = 0"));
}

TEST(Chart, AClockGoesOnWhileAnotherSourceKeepsIt) {
  const Chart chart(
      "[*] --> A\nA --> A : self\nA --> B : d\n--\n[*] --> X\nX --> Y : d\nX --> Y : skip",
      "DET d 1;");
  EXPECT_THAT(chart.after("A, X", "self"), ElementsAre("A, X"));
  EXPECT_THAT(chart.after("A, Y", "self"), ElementsAre("A, Y !d"));
  EXPECT_EQ(chart.graph.concurrent_clocks, 1);
}

TEST(Chart, AGuardThatFailsForAnInstantDiscardsTheClock) {
  const Chart chart(
      "[*] --> A\nA --> B : d [n == 0]\n--\n[*] --> X\nX --> Y : blink / n++\nY --> X : / n--",
      "VAR n 0; DET d 1;");
  EXPECT_THAT(chart.after("A, X, n = 0", "blink"), ElementsAre("A, X, n = 0 !d"));
}

TEST(Chart, ServersMultiplyRatesAndClocks) {
  const std::string diagram = "[*] --> S\nS : e [n > 0] / n--";
  const Chart rates(diagram, "VAR n 3; EXP e 0.5 SERVERS MIN(n, 2);");
  EXPECT_DOUBLE_EQ(rates.graph.labels[rates.graph.arcs[0].label].rate, 1);
  EXPECT_EQ(Chart(diagram, "VAR n 3; DET e 1 SERVERS n;").graph.concurrent_clocks, 3);
  EXPECT_THAT(Chart("[*] --> S\nS --> S : e", "DET e 1 SERVERS 2;").warnings(),
              Contains(HasSubstr("restarts the clocks")));
  EXPECT_THAT(fault_of(diagram, "VAR n 3; EXP e 1 SERVERS INF;"), HasSubstr("infinitely many"));
}

constexpr std::string_view kNested = R"([*] --> On
state On {
  [*] --> A
  A --> B : next
  state B {
    [*] --> B1
    B1 --> B2 : next
  }
}
On --> Paused : pause
On --> Off : stop
Off --> On : start
)";

TEST(Chart, ShallowHistoryResumesOneLevelAndIsForgottenWhereItCannotMatter) {
  const Chart chart(std::string(kNested) + "Paused --> On[H] : resume");
  EXPECT_THAT(chart.states(),
              UnorderedElementsAre("A", "B1", "B2", "Off", "Paused", "Paused, history B"));
  EXPECT_THAT(chart.after("B2", "pause"), ElementsAre("Paused, history B"));
  EXPECT_THAT(chart.after("Paused, history B", "resume"), ElementsAre("B1"));
}

TEST(Chart, DeepHistoryResumesAllLevels) {
  const Chart chart(std::string(kNested) + "Paused --> On[H*] : resume");
  EXPECT_EQ(chart.graph.size(), 7);
  EXPECT_THAT(chart.after("Paused, history B, history B2", "resume"), ElementsAre("B2"));
}

TEST(Chart, DeepHistoryRemembersTheStateBeforeAChoiceThatLeaves) {
  const Chart chart(std::string(kNested) +
                    "state B {\nstate c <<choice>>\nB2 --> c : ask\n}\n"
                    "c --> Paused\nPaused --> On[H*] : resume");
  EXPECT_THAT(chart.after("B2", "ask"), ElementsAre("Paused, history B, history B2"));
  EXPECT_EQ(chart.graph.size(), 7);
}

TEST(Chart, HistoryTakesItsDefaultAtFirstAndAfterTheFinalState) {
  const Chart chart(R"([*] --> Off
state On {
  [*] --> A
  [H] --> B
  B --> A : back
  A --> [*] : finish
}
Off --> On[H] : start
On --> Off : stop)");
  EXPECT_THAT(chart.after("Off", "start"), ElementsAre("B"));
  EXPECT_THAT(chart.after("Off, history A", "start"), ElementsAre("A"));
  EXPECT_THAT(chart.after("On[*]", "stop"), ElementsAre("Off"));
}

TEST(Chart, HistoryOfAStateResumesAllItsRegions) {
  const Chart chart(R"([*] --> On
state On {
  [*] --> A
  A --> [*] : a
  --
  [*] --> X
  X --> Y : x
}
On --> Off : stop
Off --> On[H] : start)");
  EXPECT_THAT(chart.after("Off, history On[*], history Y", "start"), ElementsAre("On[*], Y"));
}

TEST(Chart, TheModulatedQueueHasThePublishedNumberOfStates) {
  const Chart chart(R"([*] --> MMPP
state MMPP {
  [*] --> Normal
  Normal --> Bursty : up
  Bursty --> Normal : down
}
Normal --> Decision : slow
Bursty --> Decision : fast
Decision --> MMPP[H] : [Queue < K] / Queue++
Decision --> MMPP[H] : [else]
--
[*] --> Idle
Idle --> Busy : [Queue > 0]
Busy --> Idle : DET_Service / Queue--)",
                    "CONST K 7; VAR Queue 0; DET Service 1;");
  EXPECT_EQ(chart.graph.size(), 2 * (7 + 1));
  EXPECT_THAT(chart.after("Bursty, Busy, Queue = 1", "fast"),
              ElementsAre("Bursty, Busy, Queue = 2"));
}

TEST(Chart, RepeatedNamesAreQualified) {
  const std::string diagram = R"([*] --> L
state L {
  [*] --> Idle
  Idle --> Busy : e
}
state R {
  [*] --> Idle
  Idle --> Busy : e
}
L --> R : f )";
  EXPECT_THAT(Chart(diagram + "[L.Busy]").states(),
              ElementsAre("L.Idle", "L.Busy", "R.Idle", "R.Busy"));
  EXPECT_THAT(fault_of(diagram + "[Busy]", "EXP e 1; EXP f 1;"),
              HasSubstr("`L.Busy` and `R.Busy`"));
}

TEST(Chart, StartsWhereItIsTold) {
  const std::string diagram(kNested);
  EXPECT_EQ(Chart(diagram, "VAR n 0;", {{"B2", 1}, {"n", -4}}).state(0), "B2, n = -4");
  EXPECT_EQ(Chart(diagram, "", {{"B", 1}}).state(0), "B1");
  EXPECT_THROW(Chart(diagram, "", {{"B2", 1}, {"Off", 1}}), UsageError);
  EXPECT_THROW(Chart(diagram, "", {{"B2", 0}}), UsageError);
  EXPECT_THROW(Chart(diagram, "", {{"Nowhere", 1}}), UsageError);
}

TEST(Chart, AnInitialStateMayBranchAndATriggerMayBeAList) {
  const Chart chart("[*] --> A : IMM_a\n[*] --> B\nA --> C : e, f", "IMM a 3;");
  ASSERT_EQ(chart.graph.initial.size(), 2);
  for (const InitialState& each : chart.graph.initial) {
    EXPECT_DOUBLE_EQ(each.probability, chart.state(each.state) == "A" ? 0.75 : 0.25);
  }
  EXPECT_THAT(chart.after("A", "f"), ElementsAre("C"));
}

TEST(Chart, WarnsOfWhatItAssumesOrIgnores) {
  EXPECT_THAT(Chart("[*] --> A\nA --> B : e / beep()", "EXP spare 1;").warnings(),
              IsSupersetOf({HasSubstr("EXP e 1;"), HasSubstr("`beep()` has no effect"),
                            HasSubstr("`spare` triggers no transition")}));
}

TEST(Chart, FaultsAreNamedWithTheirPlace) {
  const std::string start = "[*] --> A\n";
  EXPECT_THAT(fault_of(start + "A --> B : EXP_Arive", "EXP Arrive 1;"),
              AllOf(HasSubstr("chart:2:1"), HasSubstr("did you mean `Arrive`")));
  EXPECT_THAT(fault_of(start + "A --> B : EXP_e", "DET e 1;"), HasSubstr("write `DET_e`"));
  EXPECT_THAT(fault_of(start + "A --> B : / n += Qeue", "VAR n 0; VAR Queue 0;"),
              HasSubstr("chart:2:18: unknown name `Qeue`"));
  EXPECT_THAT(fault_of(start + "A --> B : / m++"), HasSubstr("`VAR m 0;`"));
  EXPECT_THAT(fault_of(start + "A --> B : / n = n / 2", "VAR n 3;"), HasSubstr("1.5"));
  EXPECT_THAT(fault_of(start + "A --> A : e / n = n * 1000", "VAR n 3; EXP e 1;"),
              AllOf(HasSubstr("2147483647"), HasSubstr("n = 3000000")));
  EXPECT_THAT(fault_of(start + "A --> B : / inc(n)", "VAR n 3;"), HasSubstr("cannot be read"));
  EXPECT_THAT(fault_of("state c <<choice>>\n[*] --> c\nc --> B : [n > 0]", "VAR n 0;"),
              AllOf(HasSubstr("`c` has no way out"), HasSubstr("n = 0")));
  EXPECT_THAT(fault_of("state c <<choice>>\n[*] --> c\nc --> B : e", "EXP e 1;"),
              HasSubstr("cannot wait"));
  EXPECT_THAT(fault_of(start + "A --> B\nB --> A"), HasSubstr("`A -> B` and `B -> A`"));
  EXPECT_THAT(fault_of(start + "state A {\nX --> Y\n}"), HasSubstr("`A` has no initial state"));
  EXPECT_THAT(fault_of(start + "A --> B : x / send x", "EXP x 1;"), HasSubstr("also has a timing"));
  EXPECT_THAT(fault_of(start + "A --> B : / ^x\nB --> B : x / ^x; ^y; ^x"),
              HasSubstr("wait at once"));
  EXPECT_THAT(fault_of(start + "A --> B : after(0 s)"), HasSubstr("is 0"));
  EXPECT_THAT(fault_of(start, "VAR A 0;"), HasSubstr("also a state"));
}

/// Nested and concurrent states with history, final states and choices, and arrows anywhere.
class RandomChart {
 public:
  explicit RandomChart(unsigned seed) : random_(seed) {
    add_region(kNone, 0);
    for (int i = 0; i < 14; ++i) arrow(pick(sources_), pick(targets_), "e");
  }

  Statechart chart;

 private:
  using Kind = Statechart::Vertex::Kind;
  static constexpr int kNone = Statechart::kNone;

  bool chance(unsigned one_in) { return random_() % one_in == 0; }
  int pick(const std::vector<int>& all) { return all[random_() % all.size()]; }

  int add(Kind kind, int region) {
    const int index = static_cast<int>(chart.vertices.size());
    chart.vertices.push_back({kind, fmt::format("v{}", index), {}, region, {}, {}, {}});
    if (kind != Kind::Initial) targets_.push_back(index);
    return index;
  }

  void arrow(int source, int target, const std::string& trigger) {
    chart.transitions.push_back({source, target, {}, trigger, {}, {}, false, {}, {}});
  }

  void add_region(int owner, int depth) {
    const int region = static_cast<int>(chart.regions.size());
    chart.regions.push_back({owner});
    const std::vector<int> states{add(Kind::State, region), add(Kind::State, region)};
    sources_.insert(sources_.end(), states.begin(), states.end());
    int first = states[0];
    if (chance(4)) add(Kind::Final, region);
    if (chance(5)) {
      const int choice = add(Kind::Choice, region);
      arrow(choice, pick(states), "");
      arrow(choice, pick(targets_), "");
    }
    while (owner != kNone && chance(2)) {
      const int history = add(chance(2) ? Kind::DeepHistory : Kind::ShallowHistory, region);
      chart.vertices[history].resumes_all = chance(2);
      if (!chance(3)) continue;
      arrow(history, pick(states), "");
      if (!chart.vertices[history].resumes_all && chance(2)) first = history;
    }
    arrow(add(Kind::Initial, region), first, "");
    for (const int state : states) {
      if (depth == 2 || chance(2)) continue;
      add_region(state, depth + 1);
      if (chance(3)) add_region(state, depth + 1);
    }
  }

  std::mt19937 random_;
  std::vector<int> sources_;
  std::vector<int> targets_;
};

TEST(Chart, ErasingHistoryNeverChangesWhereAWalkLeads) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    Model model;
    model.chart = RandomChart(seed).chart;
    const chart::Hierarchy tree(*model.chart);
    const chart::Layout layout(tree, model);
    chart::Remarks remarks;
    const chart::Machine machine = chart::compile_machine(
        tree, layout, Scope(model, {}, layout.names), MissingTiming::AssumeUnitRate, remarks);
    const chart::HistoryFilter filter(machine);
    chart::Step whole(machine, chart::initial_configuration(machine, {}));
    chart::Step erased = whole;
    std::mt19937 random(seed);
    for (int step = 0; step < 200; ++step) {
      filter.apply(erased.state());
      std::vector<const chart::Move*> ready;
      std::vector<const chart::Move*> urgent;
      for (const chart::Move& move : machine.moves) {
        if (whole.state()[tree.region_of(move.source)] != tree.code(move.source)) continue;
        (machine.is_branch[move.source] ? urgent : ready).push_back(&move);
      }
      if (!urgent.empty()) ready = urgent;
      if (ready.empty()) break;
      const chart::Move& move = *ready[random() % ready.size()];
      whole.take(move);
      erased.take(move);
      ASSERT_TRUE(std::ranges::equal(whole.state().first(layout.variables),
                                     erased.state().first(layout.variables)))
          << "seed " << seed << ", step " << step;
    }
  }
}

}  // namespace
}  // namespace sojourn
