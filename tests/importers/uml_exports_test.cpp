#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/importers/chart_summary.h"
#include "tests/importers/fault.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

LoadedModel export_sample(const std::string& name, const std::string& machine = "") {
  return load_model(SOJOURN_SOURCE_DIR "/tests/importers/samples/uml/" + name, {{}, machine});
}

/// Short for XMI 2: `t=` is `xmi:type="uml:` and `i=` is `xmi:id=`.
std::string xmi_of(std::string body, const std::string& after = "") {
  for (const auto& [from, to] :
       {std::pair(" t='", " xmi:type='uml:"), std::pair(" i='", " xmi:id='")}) {
    for (std::size_t at = 0; (at = body.find(from, at)) != std::string::npos;)
      body.replace(at, 4, to);
  }
  return "<xmi:XMI xmlns:xmi='http://www.omg.org/XMI'><uml:Model xmi:id='m'>" + body +
         "</uml:Model>" + after + "</xmi:XMI>";
}

TEST(Xmi, GeometryIsOnThePage) {
  const LoadedModel papyrus = export_sample("kiosk.uml");
  EXPECT_EQ(summary::vertex(papyrus, "Idle").box, (Statechart::Box{50, 90, 80, 40}));
  EXPECT_THAT(papyrus.model.chart->transitions.at(1).bends, ElementsAre(Point{150, 60}));
  const LoadedModel architect = export_sample("kiosk-ea.xml");
  EXPECT_EQ(summary::vertex(architect, "Idle").box, (Statechart::Box{40, 60, 80, 40}));
  EXPECT_THAT(architect.model.chart->transitions.at(1).bends,
              ElementsAre(Point{150, 30}, Point{180, 35}));
  EXPECT_EQ(architect.model.chart->regions.size(), 2);
}

const char* const kSubmachines = R"(
<packagedElement t='StateMachine' i='main' name='Main'><region i='r'>
  <subvertex t='State' i='a' name='First' submachine='sub'><connection i='in' entry='door'/></subvertex>
  <subvertex t='State' i='b' name='Second&#10;one' submachine='sub'><deferrableTrigger name='later'/></subvertex>
  <subvertex t='State' i='c' name='Far'><submachine href='other.uml#x'/></subvertex>
  <transition i='t' source='b' target='in'><trigger name='x'/><trigger name='y'/></transition>
  <transition i='u' kind='internal' source='b' target='b'><trigger event='full'/></transition>
  <transition i='v' source='b'/>
</region></packagedElement>
<packagedElement t='ChangeEvent' i='full'><changeExpression t='OpaqueExpression' body='n > 3'/></packagedElement>
<packagedElement t='StateMachine' i='sub' name='Sub'>
  <connectionPoint i='door' name='door' kind='entryPoint'/>
  <region><subvertex t='State' i='s' name='S'/><transition source='door' target='s'/></region>
</packagedElement>)";

TEST(Xmi, SubmachinesAreInlinedButNotCounted) {
  const LoadedModel loaded = read_model(xmi_of(kSubmachines), "d");
  EXPECT_THAT(
      summary::arrows(loaded),
      ElementsAre("Second one > First.door x", "Second one > First.door y", "Second one : [n > 3]",
                  "First.door > First.S", "Second one.door > Second one.S"));
  EXPECT_EQ(loaded.model.chart->count_states(), 3);
  EXPECT_EQ(loaded.model.chart->count_arrows(), 3);
  EXPECT_THAT(loaded.machines, ElementsAre("Main", "Sub"));
  EXPECT_THAT(summary::vertex(loaded, "Second one").deferred, ElementsAre("later"));
  EXPECT_THAT(summary::unsupported(loaded),
              ElementsAre("Far: a submachine that is not in this file",
                          "Second one to ?: a transition that lacks an end"));
}

TEST(Xmi, SubmachinesCannotRecurOrMultiplyWithoutEnd) {
  const auto machine = [](int own, int used) {
    const std::string state =
        "<subvertex t='State' name='S' submachine='m" + std::to_string(used) + "'/>";
    return "<packagedElement t='StateMachine' i='m" + std::to_string(own) + "' name='M'><region>" +
           state + state + "</region></packagedElement>";
  };
  EXPECT_THAT(summary::unsupported(read_model(xmi_of(machine(0, 0)), "d")).at(0),
              HasSubstr("inside itself"));
  std::string doubling;
  for (int i = 0; i < 60; ++i) doubling += machine(i, i + 1);
  EXPECT_THAT(fault_of([&] {
                read_model(xmi_of(doubling), "d", {{}, "1"});
              }),
              HasSubstr("more than 200000 parts"));
}

TEST(Xmi, NamesakesWithOneParentAreNumbered) {
  EXPECT_THAT(summary::arrows(xmi_of(R"(<packagedElement t='StateMachine'><region>
<subvertex t='State' i='a' name='Idle'/><subvertex t='State' i='b' name='Idle'/>
<transition source='a' target='b'/></region></packagedElement>)")),
              ElementsAre("Idle (1) > Idle (2)"));
}

LoadedModel annotated_activity(const std::string& stereotypes) {
  return read_model(xmi_of(R"(
<packagedElement t='Node' i='cpu' name='CPU'/>
<packagedElement t='Activity' i='act' name='Serve'>
  <group t='ActivityPartition' name='Host' represents='cpu'><subpartition name='Part' node='work'/></group>
  <node t='InitialNode' i='start' name='start'/>
  <node t='OpaqueAction' i='work' name='Work'><outputValue i='pin'/></node>
  <node t='DecisionNode' i='d'/><node t='ActivityFinalNode' i='end'/>
  <edge t='ControlFlow' source='start' target='work'><guard t='LiteralBoolean' value='true'/></edge>
  <edge t='ObjectFlow' source='pin' target='d'/>
  <edge t='ControlFlow' i='again' source='d' target='work'/>
  <edge t='ControlFlow' source='d' target='end'/>
</packagedElement>)",
                           stereotypes),
                    "d");
}

std::string time_of_demand(const std::string& demand) {
  return summary::time(
      summary::vertex(annotated_activity("<G:GaStep base_NamedElement='work'><hostDemand>" +
                                         demand + "</hostDemand></G:GaStep>"),
                      "Work")
          .duration);
}

TEST(Marte, DemandsHaveUnitsAndDistributions) {
  EXPECT_EQ(time_of_demand("(expr=2*$t,unit=ms,statQ=mean,source=est)"), "EXP 1 / ((2*t) / 1000)");
  EXPECT_EQ(time_of_demand("(value=5, unit=min, statQ=determ)"), "DET (5) * 60");
  EXPECT_EQ(time_of_demand("(5, us)"), "EXP 1 / ((5) / 1e6)");
  EXPECT_EQ(time_of_demand("(exp(3), s)"), "EXP 1 / (3)");
  EXPECT_EQ(time_of_demand("uniform(1, 2, min)"), "GEN uniform((1) * 60, (2) * 60)");
  EXPECT_EQ(time_of_demand("{(1, s, min), (3, s, max)}"), "GEN uniform(1, 3)");
  EXPECT_EQ(time_of_demand("('assm', 'mean', (4, 'ms'))"), "EXP 1 / ((4) / 1000)");
  EXPECT_EQ(time_of_demand("(5, tick)"), "");
  EXPECT_THAT(summary::unsupported(
                  annotated_activity("<G:GaStep base_Action='work' hostDemand='normal(1, 2)'/>")),
              ElementsAre("Work hostDemand: the time `normal(1, 2)`"));
}

TEST(Marte, WorkloadsVariablesAndServers) {
  const LoadedModel open = annotated_activity(R"x(
<G:GaAnalysisContext base_NamedElement='act'><context>out$R</context><context>in$rate={ 2, 4 }</context>
  <context>$t=(30, ms)</context></G:GaAnalysisContext>
<G:GaWorkloadEvent base_NamedElement='start' pattern='open=(arrivalRate=(expr=$rate,unit=KHz))'/>
<G:GaStep base_NamedElement='work' hostDemand='$t'/>
<G:GaStep base_NamedElement='again' prob='(expr=1-$q)'/>
<P:PaLogicalResource base_Classifier='cpu' resMult='' poolSize='$threads'/>)x");
  EXPECT_EQ(summary::time(summary::vertex(open, "start").duration), "EXP (rate) * 1000");
  EXPECT_EQ(summary::time(summary::vertex(open, "Work").duration), "EXP 1 / ((t) / 1000)");
  EXPECT_THAT(summary::arrows(open), ElementsAre("start > Work", "Work > choice",
                                                 "choice > Work p 1-q", "choice > final"));
  EXPECT_EQ(open.model.chart->lanes.at(summary::vertex(open, "Work").lane).servers.text, "threads");
  ASSERT_EQ(open.model.parameters.size(), 2);
  EXPECT_EQ(open.model.parameters[0].value.text, "2");
  EXPECT_THAT(summary::warnings(open),
              AllOf(HasSubstr("Poisson"), HasSubstr("exponential"), HasSubstr("several values")));

  const auto start = [](const std::string& pattern) {
    return summary::vertex(
        annotated_activity("<G:GaWorkloadEvent base_NamedElement='act' pattern='" + pattern +
                           "'/>"),
        "start");
  };
  EXPECT_EQ(start("closed(population=$N, extDelay=(2, s))").population.text, "N");
  EXPECT_EQ(summary::time(start("closed(population=$N, extDelay=(2, s))").duration), "EXP 1 / (2)");
  EXPECT_EQ(summary::time(start("periodic(period=(20, ms))").duration), "DET (20) / 1000");
  EXPECT_EQ(summary::time(start("open(interArrivalTime=(exp(17), ms))").duration),
            "EXP 1 / ((17) / 1000)");
}

TEST(Xmi, TheFirstVersionHasATopStateAndConcurrentStates) {
  const LoadedModel loaded = export_sample("lamp-uml14.xmi");
  EXPECT_THAT(
      summary::arrows(loaded),
      UnorderedElementsAre("initial > On", "On.Dim : tick / n = n + 1",
                           "On.Dim > On.Bright press [n > 1] / ^click", "On > final after 10"));
  EXPECT_NE(summary::vertex(loaded, "Dim").region, summary::vertex(loaded, "Cool").region);
  EXPECT_EQ(summary::time(summary::vertex(loaded, "Cool").duration), "EXP 1 / ((5) * 60)");
  EXPECT_EQ(loaded.model.chart->count_states(), 5);
  EXPECT_EQ(loaded.machine, "Lamp");
  EXPECT_EQ(loaded.model.events.at(0).name, "press");
}

TEST(Xmi, VisualParadigmKeepsStatesOutsideTheMachine) {
  const LoadedModel loaded = read_model(
      xmi_of(
          R"(
<ownedMember t='State' i='a' name='A'/>
<ownedMember t='Pseudostate' i='z' kind='final'><xmi:Extension extender='Visual Paradigm'><terminate/></xmi:Extension></ownedMember>
<ownedMember t='StateMachine' i='stateMachine_id'><region><transition i='t' name='quit' kind='External' source='a' target='z'>
  <guard t='Constraint'><specification t='OpaqueExpression' body=''/></guard></transition></region></ownedMember>)",
          R"(<xmi:Documentation exporter='Visual Paradigm'/><uml:Diagram diagramType='StateDiagram' name='Page'>
<uml:DiagramElement subject='a' geometry='10,10,80,40'/><uml:DiagramElement subject='z' geometry='200,20,20,20'/>
<uml:DiagramElement subject='t' geometry='200,30;150,5;90,30;'/></uml:Diagram>)"),
      "d");
  EXPECT_EQ(loaded.machine, "Page");
  EXPECT_THAT(summary::arrows(loaded), ElementsAre("A > terminate quit"));
  EXPECT_EQ(loaded.model.chart->transitions[0].start, (Point{90, 30}));
}

TEST(Xmi, UmbrelloNestsByDrawing) {
  EXPECT_THAT(summary::arrows(R"(<XMI xmi.version="1.2"><XMI.header><XMI.documentation>
<XMI.exporter>umbrello uml modeller</XMI.exporter></XMI.documentation></XMI.header><XMI.content/>
<XMI.extension><diagrams><diagram type="5" name="D"><widgets>
<statewidget xmi.id="o" statetype="1" statename="Outer" x="-50" y="0" width="300" height="200"/>
<statewidget xmi.id="i" statetype="1" statename="Inner" x="0" y="50" width="60" height="30"/>
<statewidget xmi.id="f" statetype="2" statename="State" x="400" y="50" width="10" height="10"/>
</widgets><associations><assocwidget type="514" widgetaid="i" widgetbid="f"><floatingtext text="after 15s / n++"/>
</assocwidget></associations></diagram></diagrams></XMI.extension></XMI>)"),
              ElementsAre("Outer.Inner > final after 15 / n = n + 1"));
}

TEST(StarUml, ReadsEventsViewsAndLines) {
  const LoadedModel loaded = export_sample("valve.mdj");
  EXPECT_THAT(summary::arrows(loaded), ElementsAre("Shut > Open turn [n < 2] / n = n + 1",
                                                   "Open > Shut after (200) / 1000"));
  EXPECT_EQ(summary::vertex(loaded, "Open").origin.where.line, 8);
  EXPECT_EQ(summary::vertex(loaded, "Shut").box, (Statechart::Box{16, 24, 80, 40}));
  EXPECT_EQ(loaded.model.events.at(0).name, "turn");
}

TEST(Rhapsody, BothFormsReadAlike) {
  for (const char* file : {"fan.cls", "fan.clsx"}) {
    SCOPED_TRACE(file);
    const LoadedModel loaded = export_sample(file);
    EXPECT_EQ(loaded.machine, "Fan.statechart_1");
    EXPECT_THAT(
        summary::arrows(loaded),
        ElementsAre(
            "initial > Still",
            "Still > Blowing after (2500) / 1000 [speed < 3] / speed = speed + 1; ?puts(\"on;\")"));
    EXPECT_EQ(summary::vertex(loaded, "Still").box, (Statechart::Box{30, 40, 100, 50}));
    EXPECT_EQ(loaded.model.variables.at(0).value.text, "1");
    EXPECT_THAT(summary::warnings(loaded), HasSubstr("taken as milliseconds"));
  }
}

}  // namespace
}  // namespace sojourn
