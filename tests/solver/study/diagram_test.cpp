#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <sstream>

#include "importers/formats.h"
#include "importers/native/reader.h"
#include "importers/uml/label.h"
#include "solver/statespace/chart/defaults.h"
#include "solver/statespace/chart/timing_items.h"
#include "solver/study/analysis.h"
#include "tests/support/models.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;
using Kind = Statechart::Vertex::Kind;

/// Builds a chart without any reader. A vertex that an arrow names first is a top-level state.
class Sketch {
 public:
  explicit Sketch(Statechart::Kind kind = Statechart::Kind::State) {
    chart.kind = kind;
    chart.regions.emplace_back();
  }

  int region(const std::string& owner) {
    const int state = owner.empty() ? Statechart::kNone : index(owner);
    chart.regions.push_back({state});
    return static_cast<int>(chart.regions.size()) - 1;
  }

  /// `names` have spaces between them.
  Sketch& add(Kind kind, const std::string& names, int region = 0) {
    std::istringstream words(names);
    for (std::string name; words >> name;) {
      Statechart::Vertex& added = chart.vertices.emplace_back();
      added.kind = kind;
      added.name = name;
      added.region = region;
    }
    return *this;
  }

  Statechart::Vertex& operator[](const std::string& name) { return chart.vertices[index(name)]; }

  /// A line for each: `Source Target label`.
  Sketch& arrows(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      std::string source;
      std::string target;
      Statechart::Transition arrow;
      words >> source >> target;
      std::getline(words >> std::ws, arrow.label);
      arrow.source = index(source);
      arrow.target = index(target);
      std::vector<Diagnostic> warnings;
      uml::read_label({arrow.label, {}}, arrow, warnings);
      chart.transitions.push_back(arrow);
    }
    return *this;
  }

  [[nodiscard]] Model timed(const std::string& timing) const {
    Model model = native::read_document(timing, "timing").model;
    model.chart = chart;
    return model;
  }

  Statechart chart;

 private:
  int index(const std::string& name) {
    const auto found = std::ranges::find(chart.vertices, name, &Statechart::Vertex::name);
    const auto at = static_cast<int>(found - chart.vertices.begin());
    if (found == chart.vertices.end()) add(name == "start" ? Kind::Initial : Kind::State, name);
    return at;
  }
};

Sketch activity() {
  return Sketch(Statechart::Kind::Activity);
}

std::vector<Action> actions(const std::string& text) {
  return uml::read_actions({text, {}});
}

double value(Model model, const std::string& measure, std::vector<double> times = {}) {
  model.measures.push_back({"asked", Formula(measure), {}});
  Request request;
  request.times = std::move(times);
  return analyse(model, request).results.at(0).measures.back().estimate.value;
}

std::string fault(const Model& model) {
  try {
    static_cast<void>(analyse(model, {}));
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no fault";
}

auto is_near(double expected) {
  return testing::DoubleNear(expected, 2e-6 * std::abs(expected) + 1e-12);
}

/// The mean of the larger of two exponential times.
double both(double a, double b) {
  return 1 / a + 1 / b - 1 / (a + b);
}

TEST(Diagram, AJunctionReadsItsGuardsBeforeTheActionsAndAChoiceAfter) {
  for (const Kind kind : {Kind::Junction, Kind::Choice}) {
    Sketch sketch;
    sketch.add(kind, "j").arrows("start A\nA j go / n++\nj Before [n == 0]\nj After [else]");
    EXPECT_THAT(value(sketch.timed("VAR n 0; EXP go 1;"), "P{Before}"),
                is_near(kind == Kind::Junction ? 1 : 0));
  }
}

TEST(Diagram, AJunctionWithNoOpenWayKeepsItsTransitionAndItsClockOff) {
  Sketch sketch;
  sketch.add(Kind::Junction, "j k").arrows("start A\nA j go\nj k\nk B [n == 1]\nA A open / n = 1");
  sketch.chart.transitions.back().is_internal = true;
  EXPECT_THAT(value(sketch.timed("VAR n 0; DET go 2; EXP open 4;"), "T{B}"), is_near(2.25));
}

TEST(Diagram, AnInitialTransitionMayLeadToAJunction) {
  Sketch sketch;
  sketch.add(Kind::Junction, "j").arrows("start j\nj A [n > 0]\nj B [else]\nB j go");
  EXPECT_THAT(value(sketch.timed("VAR n 1; EXP go 1;"), "P{A}"), is_near(1));
}

Sketch forked() {
  Sketch sketch;
  sketch.add(Kind::Fork, "f").add(Kind::Join, "j");
  sketch.add(Kind::State, "A1 A2", sketch.region("Both"));
  sketch.add(Kind::State, "B1 B2", sketch.region("Both"));
  return sketch;
}

TEST(Diagram, AForkAndAJoinTakeAsLongAsTheSlowerRegion) {
  const std::string timing = "EXP a 2; EXP b 3; EXP go 1;";
  const double idle = 1 / (1 + both(2, 3));
  const std::string common = "start Idle\nIdle f go\nf A1\nf B1\nj Idle\n";
  EXPECT_THAT(
      value(forked().arrows(common + "A1 A2 a\nB1 B2 b\nA2 j\nB2 j").timed(timing), "P{Idle}"),
      is_near(idle));
  EXPECT_THAT(value(forked().arrows(common + "A1 j a\nB1 j b").timed(timing), "X{\"j -> Idle\"}"),
              is_near(idle));
  Sketch flat;
  flat.add(Kind::Fork, "f").add(Kind::Join, "j").arrows(common + "A1 A2 a\nA2 j\nB1 j b");
  EXPECT_THAT(value(flat.timed(timing), "P{Idle}"), is_near(idle));
}

TEST(Diagram, AJoinsOwnTriggerIsTimedFromWhenAllHaveArrived) {
  const Sketch sketch =
      forked().arrows("start f\nf A1\nf B1\nA1 A2 a\nB1 B2 b\nA2 j\nB2 j\nj Done after(2 s)");
  EXPECT_THAT(value(sketch.timed("EXP a 2; EXP b 3;"), "T{Done}"), is_near(both(2, 3) + 2));
}

TEST(Diagram, BranchesWithoutRegionsMayNestAndMayEndInOneFinalState) {
  Sketch nested;
  nested.add(Kind::Fork, "f g").add(Kind::Join, "j k");
  nested.arrows("start f\nf A\nf g\ng B\ng C\nB k b\nC k c\nk j\nA j a\nj Done");
  EXPECT_THAT(value(nested.timed("EXP a 1; EXP b 1; EXP c 1;"), "T{Done}"), is_near(11.0 / 6));
  Sketch ending;
  ending.add(Kind::Fork, "f").add(Kind::Final, "End");
  ending.arrows("start f\nf A\nf B\nA End a\nB End b");
  EXPECT_THAT(value(ending.timed("EXP a 2; EXP b 3;"), "T{End}"), is_near(both(2, 3)));
}

TEST(Diagram, BarsThatCannotWorkAreNamed) {
  Sketch looping;
  looping.add(Kind::Fork, "f").arrows("start A\nA f go\nf A\nf B");
  EXPECT_THAT(fault(looping.timed("EXP go 1;")), HasSubstr("the fork `f` leads to `A` and `B`"));
  Sketch merging;
  merging.add(Kind::Join, "j").arrows("start A\nA B go\nA j\nB j\nj C");
  EXPECT_THAT(fault(merging.timed("EXP go 1;")), HasSubstr("the join `j` waits for `A` and `B`"));
}

TEST(Diagram, PointsRunTheActionsOfTheirStateBetweenTheirSegments) {
  Sketch sketch;
  const int inside = sketch.region("Sub");
  sketch.add(Kind::EntryPoint, "in", inside).add(Kind::ExitPoint, "out", inside);
  sketch.add(Kind::State, "X", inside);
  sketch["Sub"].entry = actions("t = 10*t + 2");
  sketch["X"].entry = actions("t = 10*t + 4");
  sketch["X"].exit = actions("t = 10*t + 5");
  sketch["Sub"].exit = actions("t = 10*t + 7");
  sketch.arrows(
      "start A\nA in e / t = 1\nin X / t = 10*t + 3\nX out e / t = 10*t + 6\nout B / t = 10*t + 8");
  EXPECT_THAT(value(sketch.timed("VAR t 0; EXP e 1;"), "E{t - 12345677}"), is_near(1));
}

TEST(Diagram, PointsThatSpanRegionsForkAndJoin) {
  Sketch sketch = forked();
  sketch.add(Kind::EntryPoint, "in", 1).add(Kind::ExitPoint, "out", 1);
  sketch.arrows("start in\nin A1\nin B1\nA1 out a\nB1 out b\nout Done");
  EXPECT_THAT(value(sketch.timed("EXP a 2; EXP b 3;"), "T{Done}"), is_near(both(2, 3)));
}

TEST(Diagram, TerminateStopsItsOwnMachineWithoutExitActions) {
  Sketch sketch;
  const int other = sketch.region("");
  sketch.add(Kind::Terminate, "Dead").add(Kind::Initial, "begin", other);
  sketch.add(Kind::State, "X Y", other).arrows("start A\nA Dead die\nbegin X\nX Y go");
  sketch["X"].exit = actions("n++");
  const std::string timing = "VAR n 0; EXP die 1; EXP go 3;";
  EXPECT_THAT(value(sketch.timed(timing), "E{n}"), is_near(0.75));
  EXPECT_THAT(value(sketch.timed(timing), "P{Dead AND NOT Y}"), is_near(1));
  sketch.chart.regions[other].name = "Other";
  EXPECT_THAT(value(sketch.timed(timing), "P{Dead AND Other.Y}"), is_near(1));
}

TEST(Diagram, ALocalTransitionKeepsTheClockOfItsSource) {
  Sketch sketch;
  const int inside = sketch.region("On");
  sketch.add(Kind::Initial, "first", inside).add(Kind::State, "X", inside);
  sketch.arrows("start On\nfirst X\nOn Off after(1 s)\nOn X poke");
  EXPECT_THAT(value(sketch.timed("EXP poke 1;"), "T{Off}"), is_near(std::exp(1) - 1));
  sketch.chart.transitions.back().is_local = true;
  EXPECT_THAT(value(sketch.timed("EXP poke 1;"), "T{Off}"), is_near(1));
}

TEST(Diagram, EventsTimeActivitiesAndTransitionsWithoutTriggers) {
  Sketch sketch;
  sketch.arrows("start A\nA B\nB A");
  sketch["A"].activity = "wash up";
  const Model model = sketch.timed(R"(DET "wash up" 3; EXP "B -> A" 1;)");
  EXPECT_THAT(value(model, "P{A}"), is_near(0.75));
}

TEST(Diagram, InAnOrderedChartTheFirstEnabledTransitionWins) {
  Sketch sketch;
  sketch.arrows("start A\nA B e [0]\nA C e\nA D e\nC E\nC F");
  sketch.chart.is_ordered = true;
  EXPECT_THAT(value(sketch.timed("EXP e 1;"), "P{E}"), is_near(1));
}

TEST(Diagram, ProbabilitiesStandInForProse) {
  Sketch sketch;
  sketch.add(Kind::Choice, "c");
  sketch.arrows("start A\nA c try [door is open]\nc Good [all went well]\nc Bad [else]");
  EXPECT_THAT(fault(sketch.timed("EXP try 2;")), HasSubstr("BIND \"[door is open]\""));
  const Model model =
      sketch.timed(R"(EXP try 2; BIND "[door is open]" PROB 0.1; BIND "c -> Good" PROB 0.7;)");
  EXPECT_THAT(value(model, "T{NOT A}"), is_near(5));
  EXPECT_THAT(value(model, "P{Bad}"), is_near(0.3));
  EXPECT_THAT(fault(sketch.timed(R"(EXP try 2; BIND "[door is open]" IGNORE;
BIND "c -> Good" PROB 0.7; BIND "c -> Bad" PROB 0.4;)")),
              HasSubstr("add up to 1.1"));
}

TEST(Diagram, OneTimeoutChoosesBetweenItsTransitions) {
  Sketch sketch;
  sketch.arrows("start A\nA B after(2 s) [ok]\nA C after(2 s) [not so]");
  const Model model = sketch.timed(R"(BIND "[ok]" PROB 0.2; BIND "[not so]" PROB 0.8;)");
  EXPECT_THAT(value(model, "P{B}"), is_near(0.2));
  EXPECT_THAT(value(model, "T{NOT A}"), is_near(2));
}

TEST(Diagram, BoundGuardsAndActionsMakeAQueueAndAreSavedAsTyped) {
  Sketch sketch;
  sketch.arrows("start S\nS S in [has room] / q.push(x)\nS S out [!q.empty()] / q.pop()\nS T quit");
  const std::string timing = R"x(VAR n 0; EXP in 1; EXP out 2;
BIND "[has room]" GUARD n < 2; BIND "[!q.empty()]" GUARD n > 0;  # kept
BIND "/ q.push(x)" DO "n++"; BIND "/ q.pop()" DO "n--"; BIND quit IGNORE; BIND "[gone]" IGNORE;)x";
  Model model = sketch.timed(timing);
  EXPECT_THAT(value(model, "E{n}"), is_near(4.0 / 7));
  EXPECT_EQ(chart::unmatched_statements(model).size(), 1);
  EXPECT_THAT(write_model(model), HasSubstr("GUARD n > 0;  # kept"));
  model.source = {};
  EXPECT_EQ(sketch.timed(write_model(model)), model);
}

TEST(Diagram, WhatIsUnsupportedIsNamedUntilItIsIgnored) {
  Sketch sketch;
  sketch.arrows("start A\nA B e");
  sketch["A"].deferred = {"late"};
  EXPECT_THAT(fault(sketch.timed("EXP e 1;")), HasSubstr("`A defers late` is a deferred event"));
  EXPECT_EQ(fault(sketch.timed("EXP e 1; BIND \"A defers late\" IGNORE;")), "no fault");
}

TEST(Diagram, DefaultsMakeAnUntimedDiagramSolve) {
  Sketch sketch;
  sketch.add(Kind::Choice, "c").arrows("A B\nB c / log(x = 1)\nc A [it failed]\nc C yes\nC A ask");
  const Model model = chart::with_defaults(sketch.timed("EXP ask 2;"));
  EXPECT_THAT(write_model(model), AllOf(HasSubstr("BIND \"A\" INITIAL;"), HasSubstr("EXP ask 2;")));
  EXPECT_THAT(value(model, "P{C}"), is_near(0.25 / 2.25));
  EXPECT_EQ(model.measures.size(), 3);
  EXPECT_EQ(chart::with_defaults(model), model);
  for (const chart::TimingItem& item : chart::timing_items(model))
    EXPECT_FALSE(chart::is_open(model, item)) << item.element;
}

TEST(Diagram, DefaultsDeclareOnlyTheVariablesThatStayBounded) {
  const auto variables = [](const std::string& guard) {
    Sketch sketch;
    sketch.arrows("start S\nS S in " + guard + " / n++\nS S out [n > 0] / n--");
    const Model model = chart::with_defaults(sketch.timed(""));
    EXPECT_EQ(fault(model), "no fault");
    return model.variables.size();
  };
  EXPECT_EQ(variables("[n < K]"), 1);
  EXPECT_EQ(variables(""), 0);
}

Sketch order_handling() {
  Sketch sketch = activity();
  sketch.add(Kind::Fork, "f")
      .add(Kind::Join, "j")
      .add(Kind::Choice, "m d")
      .add(Kind::Final, "Done");
  return sketch.arrows(
      "start m\nm f\nf Pack\nf Bill\nPack j\nBill j\nj d\nd m [again]\nd Done [else]");
}

TEST(Activity, TakesTheTimeOfItsForksAndLoops) {
  const Model model = chart::with_defaults(
      order_handling().timed("EXP Pack 2; EXP Bill 3; BIND \"[again]\" PROB 0.2;"));
  const double mean = both(2, 3) / 0.8;
  EXPECT_THAT(value(model, "CompletionTime"), is_near(mean));
  EXPECT_THAT(value(model, "Throughput"), is_near(1 / mean));
  EXPECT_THAT(value(model, "T{Done}"), is_near(mean));
  const Model weighed =
      order_handling().timed("DET Pack 2; EXP Bill 1; IMM again 0; IMM \"d -> Done\" 1;");
  EXPECT_THAT(fault(order_handling().timed("EXP Pack 2; IMM again 1;")),
              HasSubstr("needs one too"));
  EXPECT_THAT(value(weighed, "T{Done}"), is_near(2 + std::exp(-2)));
  EXPECT_THAT(value(weighed, "P{Done}", {3}), is_near(1 - std::exp(-3)));
}

TEST(Activity, APopulationRepeatsItAndGivesItsThroughput) {
  const Model model = order_handling().timed(
      "EXP Pack 2; EXP Bill 3; BIND \"[again]\" PROB 0.2; BIND start POPULATION 1;");
  EXPECT_THAT(value(model, "X{Completed}"), is_near(0.8 / both(2, 3)));
  EXPECT_THAT(value(model, "X{Pack} / X{Done}"), is_near(1.25));
}

TEST(Activity, ActionsForkAndJoinOrMergeAsTheirFlowsRun) {
  const std::string timing = "IMM A 1; EXP B 2; EXP C 3; EXP D 1;";
  EXPECT_THAT(value(activity().arrows("start A\nA B\nA C\nB D\nC D").timed(timing), "T{Completed}"),
              is_near(both(2, 3) + 1));
  Sketch merging = activity();
  merging.add(Kind::Choice, "d").arrows("start A\nA d\nd B\nd C\nB D\nC D");
  EXPECT_THAT(value(merging.timed(timing), "T{Completed}"), is_near(1.0 / 4 + 1.0 / 6 + 1));
}

TEST(Activity, AFinalNodeEndsAllFlowsAndAFlowFinalOne) {
  for (const Kind kind : {Kind::Final, Kind::FlowFinal}) {
    Sketch sketch = activity();
    sketch.add(kind, "End").arrows("start A\nstart B\nA End\nB End");
    EXPECT_THAT(value(sketch.timed("EXP A 2; EXP B 3;"), "T{Completed}"),
                is_near(kind == Kind::Final ? 0.2 : both(2, 3)));
    EXPECT_THAT(fault(sketch.timed("EXP A 2; EXP B 3; BIND start POPULATION 2;")),
                HasSubstr("runs cannot overlap"));
  }
}

TEST(Activity, APartitionWithArrivalsIsTheQueueOfTheEquivalentNet) {
  Sketch sketch = activity();
  sketch.arrows("start Read\nRead Write");
  sketch.chart.lanes.push_back({"Disk", Formula("2"), {}, {}});
  sketch["Read"].lane = sketch["Write"].lane = 0;
  sketch["start"].duration = {Statechart::Duration::Kind::Exponential, Formula("1.5")};
  const Model model = sketch.timed("EXP Read 2; EXP Write 3; BIND start LIMIT 5;");
  const Model net =
      test::model_of(R"(PLACE Room 5; PLACE Queue 0; PLACE Disk 2; PLACE R 0; PLACE W 0;
EXP Come 1.5; IMM Take 1; EXP Read 2 SERVERS INF; EXP Write 3 SERVERS INF;
ARC Room -> Come -> Queue -> Take -> R -> Read -> W -> Write -> Room; ARC Write -> Disk -> Take;)");
  EXPECT_THAT(value(model, "E{Running}"), is_near(value(net, "E{5 - Room}")));
  EXPECT_THAT(value(model, "E{Disk.busy}"), is_near(value(net, "E{2 - Disk}")));
  EXPECT_THAT(value(model, "X{Completed}"), is_near(value(net, "X{Write}")));
}

TEST(Activity, GuardsCountAndFlowsMayTakeTime) {
  Sketch sketch = activity();
  sketch.add(Kind::Choice, "d").arrows("start A\nA d / n++\nd A after(1 s) [n < 3]\nd B [else]");
  EXPECT_THAT(value(sketch.timed("VAR n 0; EXP A 2; IMM B 1;"), "T{Completed}"), is_near(3.5));
}

TEST(Activity, AnActionWithoutTimeIsAFaultIfThatLooksLikeASlip) {
  const Sketch sketch = activity().arrows("start Pack\nPack Ship");
  EXPECT_THAT(fault(sketch.timed("")), HasSubstr("`EXP Pack rate;`"));
  EXPECT_THAT(fault(sketch.timed("EXP Pack 1; EXP Shpi 1;")), HasSubstr("did you mean `Shpi`"));
  EXPECT_THAT(
      analyse(sketch.timed("EXP Pack 1;"), {}).warnings,
      AllOf(Contains(HasSubstr("`Ship` has no timing")), Not(Contains(HasSubstr("`Pack`")))));
}

}  // namespace
}  // namespace sojourn
