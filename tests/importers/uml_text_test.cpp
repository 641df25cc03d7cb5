#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/importers/chart_summary.h"
#include "tests/importers/fault.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn {
namespace {

using Kind = Statechart::Vertex::Kind;

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;

std::string arrow_labelled(const std::string& label) {
  return summary::arrows("@startuml\nA --> B : " + label + "\n@enduml").at(0).substr(5);
}

TEST(Labels, GiveTimesInSeconds) {
  EXPECT_EQ(arrow_labelled("tm(250)"), " after (250) / 1000");
  EXPECT_EQ(arrow_labelled("after(5, min)"), " after (5) * 60");
  EXPECT_EQ(arrow_labelled("after40s"), " after40s DET 40");
  EXPECT_EQ(arrow_labelled("timeout 2 min"), " timeout 2 min DET (2) * 60");
  EXPECT_EQ(arrow_labelled("3 h drive"), " 3 h drive");
  EXPECT_EQ(arrow_labelled("after(uniform(1, 3) min)"), " GEN uniform((1) * 60, (3) * 60)");
  EXPECT_EQ(arrow_labelled("after(exponential(4) h)"), " EXP (4) / (1 * 3600)");
  EXPECT_THAT(summary::warnings(read_model("[*] --> A\nA --> A : after(5)", "d")),
              HasSubstr("d:2:17: warning: the delay `5` has no unit, and is taken as seconds"));
}

TEST(Labels, TimesInProseDoNotShareAClockBetweenRegions) {
  EXPECT_THAT(summary::arrows("[*] --> A\nA --> B : wait 5 s\n--\nC --> D : wait 5 s"),
              IsSupersetOf({"A > B after 5", "C > D after 5"}));
}

TEST(Labels, ReadGuardsOfOtherLanguagesAndProbabilities) {
  EXPECT_EQ(arrow_labelled("e [this.n === 2 && ok == true]"), " e [n == 2 && ok == 1]");
  EXPECT_EQ(arrow_labelled("e [n = 2 or m <> 1]"), " e [n == 2 or m != 1]");
  EXPECT_EQ(arrow_labelled("[a[i] > 0] go"), " go [a[i] > 0]");
  EXPECT_EQ(arrow_labelled("when(n > 2) [ok]"), " [(ok) AND (n > 2)]");
  EXPECT_EQ(arrow_labelled("e [0.3]"), " e p 0.3");
  EXPECT_EQ(arrow_labelled("e [25%]"), " e p 25 / 100");
  EXPECT_EQ(arrow_labelled("e [p == 0.3]"), " e [p == 0.3]");
  EXPECT_EQ(arrow_labelled("e [n #1]"), " e [n (no.)1]");
}

TEST(Labels, CodeThatBranchesIsNeverHalfRead) {
  EXPECT_EQ(arrow_labelled("/ if (x) { a = 1; b = 2; }"), " / ?if (x) { a = 1; b = 2; }");
  EXPECT_EQ(arrow_labelled("/ log(\"a; n = 1\"); --me->n; GEN(go)"),
            " / ?log(\"a; n = 1\"); n = n - 1; ^go");
  EXPECT_EQ(arrow_labelled("/ peer->GEN(go)"), " / ?peer->GEN(go)");
}

TEST(PlantUmlStates, HaveEveryPseudostate) {
  const LoadedModel loaded = read_model(R"(@startuml
!include style.puml
state f <<fork>>
state "A : long name" as P {
  state A
  --
  state out <<exitPoint>>
  state B
}
P : do / work
P : call / defer
[*] --> f
f --> A
B --> out : a very \
  long label
out --> ===bar===
@enduml)",
                                        "d");
  EXPECT_EQ(summary::vertex(loaded, "f").kind, Kind::Fork);
  EXPECT_EQ(summary::vertex(loaded, "bar").kind, Kind::Fork);
  EXPECT_EQ(summary::vertex(loaded, "bar").origin.where.line, 16);
  EXPECT_EQ(summary::vertex(loaded, "out").kind, Kind::ExitPoint);
  EXPECT_EQ(summary::vertex(loaded, "out").region, summary::vertex(loaded, "A").region);
  EXPECT_THAT(summary::vertex(loaded, "P").deferred, ElementsAre("call"));
  EXPECT_THAT(summary::arrows(loaded), Contains("P.B > P.out a very long label"));
  EXPECT_THAT(summary::unsupported(loaded), ElementsAre(HasSubstr("!include style.puml")));
}

TEST(PlantUmlActivity, BlocksBecomeFlows) {
  const LoadedModel loaded = read_model(R"(@startuml
|Shop|
start
#red:Take
the order;
if (n > 0) then (yes)
  :Pick;
elseif (in stock?) then (soon)
  :wait 2 days;
else (no)
  end
endif
|Yard|
while (more?) is (30%)
  :Load;
endwhile
fork
  :Drive;
fork again
  :Call>
  detach
end fork
stop
@enduml)",
                                        "d");
  EXPECT_THAT(
      summary::arrows(loaded),
      ElementsAre("initial > Take the order", "Take the order > n > 0", "n > 0 > Pick [n > 0]",
                  "n > 0 > in stock? [else]", "in stock? > wait 2 days [in stock?: soon]",
                  "in stock? > final [else]", "Pick > more?", "wait 2 days > more?",
                  "more? > Load p 30 / 100", "Load > more?", "more? > fork [else]", "fork > Drive",
                  "fork > Call", "Call > flow final", "Drive > join", "join > final"));
  EXPECT_EQ(summary::time(summary::vertex(loaded, "wait 2 days").duration), "DET (2) * 86400");
  EXPECT_EQ(loaded.model.chart->lanes.at(summary::vertex(loaded, "Load").lane).name, "Yard");
  EXPECT_EQ(loaded.model.chart->count_states(), 6);
}

TEST(PlantUmlActivity, TheOlderFormHasItsChoicesMadeExplicit) {
  EXPECT_THAT(
      summary::arrows(
          "@startuml\n(*) --> \"Try it\" as T\nT -->[0.2] T\nT --> ===B===\n--> (*)\n@enduml"),
      ElementsAre("initial > choice", "choice > choice p 0.2", "choice > B", "B > final",
                  "choice > Try it", "Try it > choice"));
}

TEST(PlantUmlActivity, FaultsHaveTheirLines) {
  const auto fault = [](const std::string& body) {
    return fault_of([&] { read_model("@startuml\nstart\n" + body + "\n@enduml", "d"); });
  };
  EXPECT_THAT(fault("if (a) then\n:b;"), HasSubstr("d:3:1: this `if` is not closed"));
  EXPECT_THAT(fault("fork\nendif"), HasSubstr("d:4:1: there is no open `if`"));
  EXPECT_THAT(fault(":never ends"), HasSubstr("d:3:1: this action is not closed"));
  std::string deep;
  for (int i = 0; i < 200; ++i) deep += "fork\n";
  EXPECT_THAT(fault(deep), HasSubstr("nested more than 100 deep"));
}

TEST(Mermaid, IsReadAloneAndInMarkdown) {
  const std::string diagram = R"(---
title: Pump
---
stateDiagram-v2
  direction LR
  classDef bad fill:#f00
  %% A --> Nowhere
  state split [[fork]]
  Off : Switched off
  Spare
  [*] --> Off:::bad
  Off --> On : start<br/>[cold]; 
  state On {
    [*] --> Slow
  }
  note right of On
    EXP start 2;
  end note
)";
  for (const std::string& text : {diagram, "# Pump\n```mermaid\n" + diagram + "```\nA --> B\n"}) {
    const LoadedModel loaded = read_model(text, "d");
    EXPECT_EQ(loaded.format, "Mermaid");
    EXPECT_EQ(loaded.machine, "Pump");
    EXPECT_THAT(summary::arrows(loaded),
                ElementsAre("initial > Off", "Off > On start [cold]", "On.initial > On.Slow"));
    EXPECT_EQ(loaded.model.chart->count_states(), 4);
    EXPECT_EQ(summary::vertex(loaded, "Off").title, "Switched off");
    EXPECT_EQ(summary::vertex(loaded, "split").kind, Statechart::Vertex::Kind::Fork);
    EXPECT_EQ(loaded.model.events.at(0).name, "start");
  }
}

TEST(Notes, StateTimingWhichTheTimingFileOverrides) {
  const ScratchFolder folder;
  const std::string diagram = folder.add("d.puml", R"(@startuml
[*] --> A
note right of A
  Measure twice, cut once.
  CONST K 3
  EXP up K *
    2;  # per second
  EXP down 1;
  DET broken (;
end note
@enduml)");
  const LoadedModel alone = load_model(diagram);
  ASSERT_EQ(alone.model.events.size(), 2);
  EXPECT_EQ(alone.model.events[0].value.text, "K * 2");
  EXPECT_EQ(alone.model.events[1].origin.where.line, 8);
  EXPECT_THAT(summary::warnings(alone),
              HasSubstr("d.puml:9: warning: the note `DET broken (;` is not read"));
  const LoadedModel loaded = load_model(diagram, {folder.add("t", "DET down 7;"), ""});
  EXPECT_THAT(summary::warnings(loaded), HasSubstr("`down` is 7 here, which overrides 1"));
  const Model& timed = loaded.model;
  ASSERT_EQ(timed.events.size(), 2);
  EXPECT_EQ(timed.events[0].timing, Timing::Deterministic);
  EXPECT_EQ(timed.events[1].name, "up");
  EXPECT_EQ(timed.parameters.at(0).name, "K");
}

TEST(Machines, VariantsStayApartUnlessAskedFor) {
  const std::string body = "[*] --> A\nA --> B : go / send x\nB --> A : x\n@enduml\n";
  const std::string text = "@startuml One\n" + body + "@startuml Two\n" + body;
  try {
    read_model(text, "d");
    ADD_FAILURE() << "no choice was asked for";
  } catch (const ChoiceError& error) {
    EXPECT_THAT(error.choices(), ElementsAre("One", "Two"));
  }
  EXPECT_EQ(summary::arrows(text, "Two").size(), 3);
  const Statechart both = read_model(text, "d", {{}, "Two+One"}).model.chart.value();
  ASSERT_EQ(both.regions.size(), 2);
  EXPECT_EQ(both.regions[1].name, "One");
}

TEST(Scxml, DescriptorsTargetsAndConditionals) {
  const LoadedModel loaded = read_model(R"x(<scxml xmlns="http://www.w3.org/2005/07/scxml">
  <datamodel><data id="n" expr="0"/><data id="K" expr="5"/><data id="unused" expr="1"/></datamodel>
  <state id="A">
    <transition event="error.disk" target="L R"/>
    <transition event="error" cond="In('A')">
      <if cond="n &lt; K"><assign location="n" expr="n + 1"/><else/><assign location="lost" expr="1"/></if>
    </transition>
    <transition event="gone" target="Nowhere"/>
  </state>
  <parallel id="P">
    <state id="L"><final id="F"/></state>
    <state id="R"><final id="G"/></state>
    <transition event="done.state.P" target="A"/>
  </parallel>
</scxml>)x",
                                        "d");
  const std::string effect =
      " [A] / lost = IF(NOT (n < K) AND (1), 1, lost); n = IF(n < K, n + 1, n)";
  EXPECT_THAT(summary::arrows(loaded),
              IsSupersetOf(std::vector<std::string>{"A > fork error.disk", "fork > P.R",
                                                    "A : error" + effect, "A : error.disk" + effect,
                                                    "P > A done.state.P [(F) AND (G)]"}));
  EXPECT_EQ(summary::actions(summary::vertex(loaded, "G").entry), "^done.state.P");
  EXPECT_EQ(loaded.model.variables.at(0).name, "n");
  ASSERT_EQ(loaded.model.parameters.size(), 1);
  EXPECT_EQ(loaded.model.parameters[0].name, "K");
  EXPECT_THAT(summary::unsupported(loaded), ElementsAre(HasSubstr("target Nowhere")));
  EXPECT_EQ(loaded.model.chart->count_states(), 6);
  EXPECT_EQ(loaded.model.chart->count_arrows(), 4);
}

TEST(Scxml, BoxesLieRelativeToTheirParents) {
  const LoadedModel loaded = read_model(R"(<scxml xmlns:qt="urn:qt">
  <state id="A"><qt:editorinfo geometry="100;50;-60;-50;300;200"/>
    <state id="B"><qt:editorinfo geometry="40;30;-20;-10;80;40" scenegeometry="0;0;0;0;80;40"/></state>
  </state></scxml>)",
                                        "d");
  EXPECT_EQ(summary::vertex(loaded, "B").box, (Statechart::Box{120, 70, 80, 40}));
}

TEST(Scxml, OneEventMayHaveADelayForEachState) {
  EXPECT_THAT(summary::arrows(R"(<scxml>
  <state id="A"><onentry><send event="t" delay="2s"/></onentry><transition event="t" target="B"/></state>
  <state id="B"><onentry><send event="t" delayexpr="pause + 'ms'"/></onentry><transition event="t" target="A"/></state>
</scxml>)"),
              ElementsAre("initial > A", "A > B after 2", "B > A after (pause) / 1000"));
}

}  // namespace
}  // namespace sojourn
