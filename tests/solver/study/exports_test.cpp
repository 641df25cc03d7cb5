#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "importers/formats.h"
#include "solver/study/analysis.h"

namespace sojourn {
namespace {

const std::string kSamples = SOJOURN_SOURCE_DIR "/tests/importers/samples/uml/";

std::map<std::string, double> measures_of(const Model& model) {
  Request request;
  request.solve.tolerance = 1e-9;
  std::map<std::string, double> values;
  const Analysis analysis = analyse(model, request);
  for (const MeasureResult& measure : analysis.results.at(0).measures) {
    values[measure.name] = measure.estimate.value;
  }
  return values;
}

std::map<std::string, double> measures_of(const std::string& text) {
  return measures_of(read_model(text, "diagram").model);
}

TEST(Exports, OneModelGivesTheSameNumbersInFourFormats) {
  // A sale takes Exp(3) + Exp(2), and is given up after 1.5 s.
  const double limit = 1.5;
  const double reading = (1 - std::exp(-3 * limit)) / 3;
  const double paying = 3 * ((1 - std::exp(-2 * limit)) / 2 - reading);
  const double sold = 2 * paying;
  // Cleaning follows a sale unless that is the first visit since the last cleaning.
  const double visits = 1 + 1 / sold;
  const double cycle = visits * (1 / 0.8 + reading + paying) + 1 / 0.5;
  for (const char* file : {"kiosk.puml", "kiosk.uml", "kiosk-ea.xml", "kiosk.scxml"}) {
    SCOPED_TRACE(file);
    const auto values =
        measures_of(load_model(kSamples + file, {kSamples + "kiosk.timing", ""}).model);
    EXPECT_NEAR(values.at("IsIdle"), visits / 0.8 / cycle, 1e-9);
    EXPECT_NEAR(values.at("IsPaying"), visits * paying / cycle, 1e-9);
    EXPECT_NEAR(values.at("IsCleaning"), 2 / cycle, 1e-9);
    EXPECT_NEAR(values.at("Sales"), visits * sold / cycle, 1e-9);
  }
}

TEST(Exports, MachinesThatExchangeSignalsRunTogether) {
  const auto values = measures_of(R"(@startuml Client
[*] --> Thinking
Thinking --> Waiting : think / send request to Server
Waiting --> Thinking : reply
note as N
  EXP think 1; EXP serve 3;
  MEASURE Waits P{Waiting AND Server.Busy};
end note
@enduml
@startuml Server
[*] --> Free
Free --> Busy : request
Busy --> Free : serve / ^reply
@enduml)");
  EXPECT_NEAR(values.at("Waits"), 0.25, 1e-9);
}

TEST(Exports, AnScxmlTimerOutlivesTheStateThatStartedIt) {
  // The bell rings 2 s after Start is entered, however long Start lasts.
  const auto values = measures_of(R"(<scxml>
  <!-- EXP go 1; EXP again 0.5;
       MEASURE Rung P{Ringing}; -->
  <state id="Timing">
    <transition event="bell" target="Ringing"/>
    <state id="Start">
      <onentry><send event="bell" delay="2s"/></onentry>
      <transition event="go" target="Later"/>
    </state>
    <state id="Later"/>
  </state>
  <state id="Ringing"><transition event="again" target="Timing"/></state>
</scxml>)");
  EXPECT_NEAR(values.at("Rung"), 0.5, 1e-9);
}

TEST(Exports, APlantUmlActivityHasItsCompletionTime) {
  const auto values = measures_of(R"(@startuml
start
repeat
  :Pick;
repeat while (wrong item?) is (0.2)
fork
  :Pack;
fork again
  :Bill;
end fork
stop
note right
  EXP Pick 2; EXP Pack 1; EXP Bill 3;
  MEASURE Time T{Completed};
end note
@enduml)");
  EXPECT_NEAR(values.at("Time"), 0.5 / 0.8 + 1 + 1.0 / 3 - 1.0 / 4, 1e-8);
}

}  // namespace
}  // namespace sojourn
