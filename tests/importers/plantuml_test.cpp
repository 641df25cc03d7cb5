#include "importers/uml/plantuml.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/importers/fault.h"

namespace sojourn {
namespace {

using Kind = Statechart::Vertex::Kind;
using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

Statechart read_chart(const std::string& text, const std::string& machine = "") {
  std::vector<Diagnostic> warnings;
  return uml::read_plantuml(text, "d", machine, warnings);
}

std::string chart_fault(const std::string& text) {
  return fault_of([&] { read_chart(text); });
}

std::string path(const Statechart& chart, int index) {
  const Statechart::Vertex& vertex = chart.vertices.at(index);
  const int owner = chart.regions.at(vertex.region).owner;
  return (owner == Statechart::kNone ? "" : path(chart, owner) + ".") +
         (vertex.name.empty() ? "*" : vertex.name);
}

std::vector<std::string> arrows(const std::string& text) {
  const Statechart chart = read_chart(text);
  std::vector<std::string> all;
  all.reserve(chart.transitions.size());
  for (const auto& each : chart.transitions)
    all.push_back(path(chart, each.source) + ">" + path(chart, each.target));
  return all;
}

Statechart::Transition labelled(const std::string& label) {
  return read_chart("A --> B : " + label).transitions.at(0);
}

TEST(PlantUml, ReadsEveryFormOfArrow) {
  const auto all = arrows(
      "A->B\nA --> B\nA -up-> B\nA -l-> B\nB <- A\nB <-down- A\nA -[#red,dashed]-> B\n"
      "A -right[bold]-> B\nA ---> B #blue : x\nA -[hidden]-> C\n\"A\" --> \"B\":x");
  EXPECT_EQ(all.size(), 10);
  EXPECT_THAT(all, Each("A>B"));
  EXPECT_THAT(arrows("up <-- down\nnote --> title\nstate --> [*]"),
              ElementsAre("down>up", "note>title", "state>*"));
}

TEST(PlantUml, SkipsCommentsNotesAndStyling) {
  EXPECT_THAT(arrows(R"(Text before
@startuml
!theme plain
title A --> title
skinparam state {
  BackgroundColor<<x>> red
}
<style>
a { b }
</style>
left to right direction
hide empty description
' X --> Y /'
/' X --> Y
'/ A --> B /' why '/
note left of A : X --> Y
note right of A
  X --> Y
end note
note "free" as N
legend right
  X --> Y
endlegend
@enduml
X --> Y)"),
              ElementsAre("A>B"));
}

TEST(PlantUml, ReadsDeclarationsRegionsAndHistory) {
  const Statechart chart = read_chart(R"(state "Long\nname" as P #pink;line:red {
  state c <<choice>> #red
  state h <<history*>>
  state e <<end>>
  [*] --> A
  A --> [*]
  A --> [H]
  ||
  [*] --> B
  B --> [*]
}
state Q as "Other name" : entry / n++\nm--\nexit / send x
Q --> P[H])");
  EXPECT_EQ(chart.vertices.at(0).title, "Long name");
  EXPECT_EQ(chart.vertices.at(1).kind, Kind::Choice);
  EXPECT_EQ(chart.vertices.at(2).kind, Kind::DeepHistory);
  EXPECT_EQ(chart.regions.size(), 3);
  EXPECT_EQ(chart.count_states(), 7);
  EXPECT_EQ(chart.count_arrows(), 6);
  const auto& other = chart.vertices.at(chart.transitions.back().source);
  EXPECT_EQ(other.title, "Other name");
  EXPECT_EQ(other.entry.size(), 2);
  EXPECT_EQ(other.exit.at(0).kind, Action::Kind::Send);
  EXPECT_TRUE(chart.vertices.at(chart.transitions.back().target).resumes_all);
  EXPECT_FALSE(chart.vertices.at(chart.transitions.at(2).target).resumes_all);
}

TEST(PlantUml, AStateLivesWhereItIsFirstMentionedUnlessARegionClaimsIt) {
  EXPECT_THAT(arrows("X --> Out\nstate P {\nA --> Out\n}\nA --> X"),
              ElementsAre("X>Out", "P.A>Out", "P.A>X"));
  EXPECT_THAT(arrows("state P {\nA --> Out\n}\nstate Out"), ElementsAre("P.A>Out"));
  EXPECT_THAT(arrows("X --> A\nstate P {\n[*] --> A\n}"), ElementsAre("X>P.A", "P.*>P.A"));
  EXPECT_THAT(arrows("state P {\n[*] --> Q\n}\nstate Q {\n[*] --> A\n}"),
              ElementsAre("P.*>P.Q", "P.Q.*>P.Q.A"));
  EXPECT_THAT(
      arrows("state P {\n[*] --> A\nA --> B\n}\nstate Q {\nB --> A\n[*] --> A\n}\nP.B --> Q.B"),
      ElementsAre("P.*>P.A", "P.A>P.B", "Q.B>Q.A", "Q.*>Q.A", "P.B>Q.B"));
  EXPECT_THAT(chart_fault("state P {\nstate A\n}\nstate Q {\nstate A\n}\nX --> A"),
              HasSubstr("d:7:7: several states"));
}

TEST(PlantUml, SplitsLabelsAndKeepsTheirColumns) {
  const Statechart::Transition full = labelled("**go  on**\\n[é / 2 > 1] / n += k; beep(); ^x");
  EXPECT_EQ(full.trigger, "go on");
  EXPECT_EQ(full.guard.text, "é / 2 > 1");
  EXPECT_EQ(full.guard.where.column, 24);
  EXPECT_THAT(full.effect, ElementsAre(Action{Action::Kind::Assign, "n", Formula("n + (k)"), {}},
                                       Action{Action::Kind::Opaque, "beep()", {}, {}},
                                       Action{Action::Kind::Send, "x", {}, {}}));
  EXPECT_TRUE(labelled("[ Else ]").is_else);
  EXPECT_EQ(labelled("e ^x").effect.size(), 1);
}

TEST(PlantUml, ReadsDelaysInSeconds) {
  EXPECT_EQ(labelled("after(1500ms) [x]").after, Formula("(1500) / 1000"));
  EXPECT_EQ(labelled("after(T / 2 min) / n++").after, Formula("(T / 2) * 60"));
  EXPECT_EQ(labelled("after (2 * h)").after, Formula("2 * h"));
  EXPECT_EQ(labelled("after 5 s").after, Formula("5"));
  EXPECT_EQ(labelled("after 3 tries").trigger, "after 3 tries");
  EXPECT_THAT(chart_fault("A --> B : after(2 moons)"),
              HasSubstr("d:1:19: expected a unit of time"));
}

TEST(PlantUml, TellsInternalTransitionsFromProse) {
  std::vector<Diagnostic> warnings;
  const Statechart chart = uml::read_plantuml(
      "A : tick [n > 0] / n--\nA : waits\nA : in/out\nA : do / work", "d", "", warnings);
  ASSERT_EQ(chart.transitions.size(), 1);
  EXPECT_TRUE(chart.transitions[0].is_internal);
  EXPECT_EQ(chart.count_arrows(), 0);
  EXPECT_EQ(chart.vertices[0].activity, "work");
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_THAT(warnings[0].message, HasSubstr("`in/out` in `A` is read as a description"));
}

TEST(PlantUml, ABackwardActionStaysInTheLaneWhereItIsWritten) {
  for (const auto& [opening, closing] :
       {std::pair{"repeat", "repeat while (faulty)"}, std::pair{"while (faulty)", "endwhile"}}) {
    const Statechart chart =
        read_chart(std::string("|Sales|\nstart\n") + opening +
                   "\n:Check;\n|Customer|\nbackward :Correct;\n|Sales|\n" + closing + "\n:Ship;");
    const auto lane_of = [&](const std::string& name) {
      for (const Statechart::Vertex& vertex : chart.vertices) {
        if (vertex.name == name) return chart.lanes.at(vertex.lane).name;
      }
      return std::string();
    };
    EXPECT_EQ(lane_of("Correct"), "Customer") << opening;
    EXPECT_EQ(lane_of("Ship"), "Sales") << opening;
  }
}

TEST(PlantUml, RefusesByNameWhatItCannotRead) {
  EXPECT_THAT(
      chart_fault("state f <<fork>>\nstate x <<exitpoint>>\n!while a\nA --> B : e [x\nclass "
                  "C\n}\nstate P {"),
      AllOf(HasSubstr("d:3:1: `!while`"), HasSubstr("d:4:13: this guard is not closed"),
            HasSubstr("d:5:7"), HasSubstr("d:6:1"), HasSubstr("d:7:7: this state is not closed")));
  EXPECT_THAT(chart_fault("@startuml\nA --> B"), HasSubstr("`@enduml` is missing"));
  EXPECT_THAT(chart_fault("note left of A\nA --> B"), HasSubstr("`end note` is missing"));
  std::string deep;
  for (int i = 0; i < 500; ++i) deep = "state S" + std::to_string(i) + " {\n" + deep.append("}\n");
  EXPECT_THAT(chart_fault(deep), HasSubstr("nested more than 100 deep"));
}

TEST(PlantUml, ChoosesAmongSeveralDiagrams) {
  const std::string text = "@startuml One\nA --> B\n@enduml\n@startuml\nC --> D\n@enduml";
  EXPECT_THROW(read_chart(text), UsageError);
  EXPECT_EQ(read_chart(text, "One").vertices.at(0).name, "A");
  EXPECT_EQ(read_chart(text, "2").vertices.at(0).name, "C");
}

}  // namespace
}  // namespace sojourn
