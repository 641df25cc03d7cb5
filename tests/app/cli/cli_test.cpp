#include "app/cli/cli.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/importers/scratch_folder.h"

namespace sojourn::cli {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Json = nlohmann::json;

class Cli : public testing::Test {
 protected:
  ExitStatus call(const std::vector<std::string>& arguments) {
    std::ostringstream printed;
    std::ostringstream complaints;
    const ExitStatus status = run(arguments, {printed, complaints, interrupt, false, programs});
    out = printed.str();
    err = complaints.str();
    return status;
  }

  Json json(std::vector<std::string> arguments, ExitStatus expected = ExitStatus::Done) {
    arguments.emplace_back("--json");
    EXPECT_EQ(call(arguments), expected) << err;
    return Json::parse(out);
  }

  static double value(Json& result, const std::string& measure) {
    return result["measures"][measure]["value"].get<double>();
  }

  ScratchFolder folder;
  /// Down is a / (a + b), and (1 - exp(-(a + b) t)) times that at time t.
  std::string net = folder.add("net.sjn", R"(CONST a 1; CONST b 3; PLACE Up 1; PLACE Off 0;
      EXP Fail a; EXP Mend b; ARC Up -> Fail -> Off -> Mend -> Up; MEASURE Down P{Off};)");
  std::string diagram = folder.add("screen.puml", R"(@startuml
      [*] --> Dark
      Dark --> Lit : touch
      Lit --> Lit : touch / send woken
      Lit --> Dark : after(1500 ms)
      @enduml)");
  Interrupt interrupt;
  std::string programs = folder.path("");
  std::string out;
  std::string err;
};

TEST_F(Cli, SolvesInSteadyState) {
  Json result = json({"solve", "--set", "a=1/2", net, "--measure", "Sum=A{Off}"})["results"][0];
  EXPECT_NEAR(value(result, "Down"), 1.0 / 7, 1e-12);
  EXPECT_EQ(result["measures"]["Down"]["status"], "converged");
  EXPECT_EQ(result["measures"]["Sum"],
            Json::parse(R"({"value": null, "error": null, "status": "undefined"})"));
  EXPECT_EQ(result["set"]["a"], 0.5);
  EXPECT_EQ(result["engine"], "ctmc");
  EXPECT_EQ(result["states"], 2);
  EXPECT_TRUE(result["time"].is_null());
  EXPECT_EQ(call({"solve", net}), ExitStatus::Done);
  EXPECT_THAT(out, HasSubstr("Down     0.25 "));
}

TEST_F(Cli, SolvesAtTimesFromAGivenStart) {
  Json results = json({"solve", net, "--time", "0:1:0.5", "--time", "0.1", "--start", "1: Up=1",
                       "--start", "3: Up=0, Off=1"})["results"];
  ASSERT_EQ(results.size(), 4);
  for (Json& result : results) {
    EXPECT_NEAR(value(result, "Down"), 0.25 + 0.5 * std::exp(-4 * result["time"].get<double>()),
                1e-6);
  }
}

TEST_F(Cli, SolvesADiagramWithARestartedTimer) {
  const std::string timing =
      folder.add("t", "EXP touch 0.8; MEASURE On P{Lit}; MEASURE Sent X{woken};");
  Json result = json({"solve", diagram, "--timing", timing})["results"][0];
  EXPECT_NEAR(value(result, "On"), 1 - std::exp(-1.2), 1e-6);
  EXPECT_NEAR(value(result, "Sent"), 0.8 * (1 - std::exp(-1.2)), 1e-6);
}

TEST_F(Cli, CheckCountsEvenWhenTimingIsMissing) {
  Json report = json({"check", diagram}, ExitStatus::Fault);
  EXPECT_EQ(report["kind"], "state");
  EXPECT_EQ(report["states"], 2);
  EXPECT_EQ(report["transitions"], 4);
  EXPECT_EQ(report["problems"][0]["line"], 3);
  EXPECT_THAT(err, HasSubstr("screen.puml:3:7: `touch` has no timing"));
  EXPECT_EQ(json({"check", net})["arcs"], 4);
}

TEST_F(Cli, ATemplateSolvesFromWhereItIsWritten) {
  std::filesystem::create_directory(folder.path("timings"));
  const std::string timing = folder.path("timings/screen.sjn");
  ASSERT_EQ(call({"check", diagram, "--template", "-o", timing}), ExitStatus::Done) << err;
  EXPECT_EQ(out, "");
  EXPECT_THAT(read_file(timing), HasSubstr("DIAGRAM \"../screen.puml\";"));
  // With the default rate of 1, the screen is lit unless 1.5 s have passed without a touch.
  Json result = json({"solve", timing, "--measure", "On=P{Lit}"})["results"][0];
  EXPECT_NEAR(value(result, "On"), 1 - std::exp(-1.5), 1e-6);
}

TEST_F(Cli, APrintedTemplateKeepsTheTimingAndWorksAnywhere) {
  const std::string timing = folder.add("t", "EXP touch 0.8; # measured\nMEASURE On P{Lit};");
  ASSERT_EQ(call({"check", diagram, "--timing", timing, "--template"}), ExitStatus::Done) << err;
  const std::string text = out;
  EXPECT_THAT(text, HasSubstr("EXP touch 0.8; # measured"));
  EXPECT_EQ(json({"check", diagram, "--timing", timing, "--template"})["template"], text);

  ASSERT_EQ(call({"check", diagram, "--template"}), ExitStatus::Done) << err;
  const ScratchFolder elsewhere;
  EXPECT_EQ(json({"solve", elsewhere.add("screen.sjn", out)})["results"][0]["states"], 2);
}

TEST_F(Cli, ATemplateIsRefusedForANetAndInPlaceOfItsDiagram) {
  const std::string before = read_file(diagram);
  EXPECT_EQ(call({"check", diagram, "--template", "-o", diagram}), ExitStatus::WrongCall);
  EXPECT_EQ(read_file(diagram), before);
  EXPECT_EQ(call({"check", net, "--template"}), ExitStatus::WrongCall);
  EXPECT_THAT(err, HasSubstr("this is a net"));
  EXPECT_EQ(call({"check", diagram, "-o", folder.path("t.sjn")}), ExitStatus::WrongCall);
  EXPECT_EQ(folder.count_files(), 2);
}

TEST_F(Cli, ListsTheExamples) {
  Json gallery = json({"examples"});
  EXPECT_TRUE(std::filesystem::equivalent(gallery["folder"].get<std::string>(),
                                          SOJOURN_SOURCE_DIR "/resources/examples"));
  ASSERT_FALSE(gallery["examples"].empty());
  ASSERT_EQ(call({"examples"}), ExitStatus::Done);
  EXPECT_THAT(out, HasSubstr(gallery["folder"].get<std::string>()));
  for (Json& entry : gallery["examples"]) {
    EXPECT_TRUE(std::filesystem::exists(entry["file"].get<std::string>())) << entry;
    for (const char* key : {"name", "group", "title", "summary"})
      EXPECT_THAT(out, HasSubstr(entry[key].get<std::string>()));
  }
}

TEST_F(Cli, DescribesAnExample) {
  Json example = json({"examples", "mmppd2k"});
  EXPECT_THAT(example["studies"].get<std::vector<std::string>>(),
              testing::Contains("Loss against capacity"));
  EXPECT_TRUE(example["diagram"].is_null());
  ASSERT_EQ(call({"examples", "mmppd2k"}), ExitStatus::Done);
  EXPECT_THAT(out, HasSubstr(example["description"][0].get<std::string>().substr(0, 20)));
  EXPECT_THAT(out, HasSubstr("  sojourn study --example mmppd2k \"Loss against capacity\"\n"));
  EXPECT_THAT(json({"examples", "mmppd2k-uml"})["diagram"].get<std::string>(),
              testing::EndsWith("/mmppd2k.puml"));
  EXPECT_EQ(call({"examples", "mmpd2k"}), ExitStatus::WrongCall);
  EXPECT_THAT(err, HasSubstr("did you mean `mmppd2k`"));
}

TEST_F(Cli, AnExampleTakesThePlaceOfTheModel) {
  const std::string file = json({"examples", "md1k"})["file"];
  EXPECT_EQ(json({"solve", "--set", "K=3", "--example=md1k"}),
            json({"solve", file, "--set", "K=3"}));
  Json results = json({"study", "--example", "mmppd2k", "Loss against capacity", "--vary", "K=3,4",
                       "--set", "B=2"})["results"];
  ASSERT_EQ(results.size(), 2);
  EXPECT_EQ(results[1]["set"]["K"], 4);
  EXPECT_EQ(call({"convert", "--example", "md1k", folder.path("q.sjn")}), ExitStatus::Done) << err;
  EXPECT_EQ(json({"solve", folder.path("q.sjn")}), json({"solve", file}));

  const std::string before = read_file(net);
  EXPECT_EQ(call({"convert", net, "--example", "md1k"}), ExitStatus::WrongCall);
  EXPECT_THAT(err, HasSubstr("takes the place of MODEL"));
  EXPECT_EQ(read_file(net), before);
  EXPECT_EQ(call({"solve", "--example", "md1k", net}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"solve", "--example", "md1k", "--example", "mm1k"}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"solve", "--example", "nothing"}), ExitStatus::WrongCall);
  EXPECT_THAT(err, HasSubstr("`sojourn examples`"));
}

TEST_F(Cli, CopiesAnExampleWithItsDiagram) {
  const std::vector<std::string> copy = {"examples", "mmppd2k-uml", "--copy", folder.path("a/b")};
  const Json files = {folder.path("a/b/mmppd2k-uml.sjn"), folder.path("a/b/mmppd2k.puml")};
  EXPECT_EQ(json(copy)["files"], files);
  EXPECT_EQ(json({"check", folder.path("a/b/mmppd2k-uml.sjn")}),
            json({"check", "--example", "mmppd2k-uml"}));
  EXPECT_EQ(json(copy)["files"], files);
  EXPECT_EQ(call({"examples", "--copy", folder.path()}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"examples", "md1k", "--copy", net}), ExitStatus::Fault);
}

TEST_F(Cli, CopyingAnExampleOverwritesNothing) {
  const std::string mine = folder.add("mmppd2k.puml", "my own");
  std::filesystem::create_symlink("nowhere", folder.path("md1k.sjn"));
  EXPECT_EQ(call({"examples", "mmppd2k-uml", "--copy", folder.path()}), ExitStatus::Fault);
  EXPECT_THAT(err, HasSubstr("mmppd2k.puml: exists"));
  EXPECT_EQ(read_file(mine), "my own");
  EXPECT_EQ(call({"examples", "md1k", "--copy", folder.path()}), ExitStatus::Fault);
  EXPECT_EQ(folder.count_files(), 4);
}

TEST_F(Cli, GraphAssumesUnitRatesAndWritesFiles) {
  Json summary = json({"graph", diagram, "-o", folder.path("g.dot")});
  EXPECT_EQ(summary["states"], 2);
  EXPECT_EQ(summary["arcs"], 3);
  EXPECT_EQ(summary["concurrent_clocks"], 1);
  EXPECT_THAT(out, HasSubstr("has no timing"));
  EXPECT_THAT(read_file(folder.path("g.dot")), HasSubstr("0 -> 1 [label=\"touch rate 1\"]"));
  EXPECT_EQ(call({"graph", net, "-o", folder.path("g.tra")}), ExitStatus::Done);
  EXPECT_EQ(read_file(folder.path("g.tra")), "2 2\n0 1 1\n1 0 3\n");
  EXPECT_EQ(call({"graph", net, "-o", folder.path("g.mtx")}), ExitStatus::Done);
  EXPECT_THAT(read_file(folder.path("g.mtx")), HasSubstr("2 2 4\n1 1 -1\n1 2 1\n2 1 3\n2 2 -3\n"));
  EXPECT_EQ(call({"graph", diagram, "-o", folder.path("clocks.tra")}), ExitStatus::Fault);
  EXPECT_THAT(read_file(folder.path("g.lab")), HasSubstr("init"));
  EXPECT_THAT(read_file(folder.path("g.sta")), HasSubstr("1:("));
  EXPECT_EQ(folder.count_files(), 7);
}

TEST_F(Cli, CheckAndGraphShowTheStructure) {
  const std::string file = folder.add("end.sjn", R"(PLACE A 2; PLACE B 0; EXP T 1; EXP Big 1;
      ARC A -> T -> B; ARC B -> Big -> A TIMES 3;)");
  for (const std::string command : {"check", "graph"}) {
    Json structure = json({command, file})["structure"];
    EXPECT_EQ(structure["deadlocks"],
              Json::parse(R"([{"marking": [{"place": "B", "tokens": 2}], "path": ["T", "T"]}])"));
    EXPECT_EQ(structure["dead_transitions"], Json::parse(R"(["Big"])"));
    EXPECT_EQ(structure["place_invariants"][0]["tokens"], 2);
    EXPECT_EQ(structure["bounds"][1]["limit"], 2);
    call({command, file});
    EXPECT_THAT(out, AllOf(HasSubstr("A + B = 2"), HasSubstr("B = 2  after 2 x T")));
  }
}

TEST_F(Cli, CheckSaysWhenItsSearchWasCutShort) {
  const std::string file = folder.add("open.sjn", "PLACE P 0; EXP T 1; ARC T -> P;");
  Json structure = json({"check", file})["structure"];
  EXPECT_EQ(structure["search_complete"], false);
  EXPECT_TRUE(structure["bounds"][0]["limit"].is_null() && structure["dead_transitions"].is_null());
  call({"check", file});
  EXPECT_THAT(out, AllOf(HasSubstr("cut short"), HasSubstr("at least"), HasSubstr("none found")));
}

TEST_F(Cli, AFaultInALaterMarkingIsAWarningOfCheck) {
  const std::string file = folder.add("late.sjn", "PLACE P 0; EXP T 2.5 - P; ARC T -> P;");
  EXPECT_EQ(json({"check", file})["problems"][0]["severity"], "warning");
}

TEST_F(Cli, ATableOfTimesHasErrors) {
  call({"solve", net, "--time", "1,2", "--engine", "sim", "--tolerance", "0.2", "--measure",
        "No=P{Up > 1}"});
  EXPECT_THAT(out, testing::ContainsRegex("Down +error +No +error"));
  EXPECT_THAT(out, testing::ContainsRegex("never seen +[1-9]\\.[0-9]e-"));
}

TEST_F(Cli, AConvertedModelWorksWhereItIsWritten) {
  std::filesystem::create_directory(folder.path("below"));
  const std::string timing = folder.add("t", "CONST r 5; EXP touch r; MEASURE On P{Lit};");
  const std::string copy = folder.path("below/copy.sjn");
  EXPECT_EQ(call({"convert", diagram, copy, "--timing", timing, "--set", "r=0.8"}),
            ExitStatus::Done);
  Json result = json({"solve", copy})["results"][0];
  EXPECT_NEAR(value(result, "On"), 1 - std::exp(-1.2), 1e-6);
}

TEST_F(Cli, ConvertRefusesClearlyAndWritesNothing) {
  EXPECT_EQ(call({"convert", net, folder.path("net.bmp")}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"convert", net, net}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"convert", net, folder.path("net.svg")}), ExitStatus::Fault);
  EXPECT_THAT(err, HasSubstr("sojourn-studio"));
  EXPECT_EQ(folder.count_files(), 2);
}

#ifdef SOJOURN_PROGRAMS
TEST_F(Cli, ConvertDrawsANetAndADiagram) {
  programs = SOJOURN_PROGRAMS;
  EXPECT_EQ(call({"convert", net, folder.path("net.SVG")}), ExitStatus::Done) << err;
  EXPECT_THAT(read_file(folder.path("net.SVG")), HasSubstr(">Mend</text>"));
  EXPECT_EQ(call({"convert", diagram, folder.path("screen.tex")}), ExitStatus::Done) << err;
  EXPECT_THAT(read_file(folder.path("screen.tex")), HasSubstr("{Dark};"));
}
#endif

TEST_F(Cli, AStudyGoesOnPastAFailedPoint) {
  const std::vector<std::string> study = {"study", net, "--vary", "a=1,-1", "--vary", "b=1:3:2"};
  Json results = json(study, ExitStatus::Fault)["results"];
  ASSERT_EQ(results.size(), 4);
  EXPECT_EQ(results[1]["set"], Json::parse(R"({"a": 1, "b": 3})"));
  EXPECT_NEAR(value(results[1], "Down"), 0.25, 1e-12);
  EXPECT_EQ(results[2]["status"], "faulty");
  EXPECT_THAT(err, AllOf(HasSubstr("negative"), HasSubstr("a = -1")));
  call(study);
  EXPECT_THAT(out, HasSubstr("FAILED"));
}

TEST_F(Cli, CsvKeepsTextAsText) {
  EXPECT_EQ(
      call({"study", net, "--vary", "a=1", "--measure", "\"=x,y\"=2", "-o", folder.path("r.csv")}),
      ExitStatus::Done);
  EXPECT_THAT(read_file(folder.path("r.csv")),
              StartsWith("a,Down,Down error,Down status,\"'=x,y\","));
}

TEST_F(Cli, AMissedToleranceIsMarked) {
  EXPECT_EQ(call({"solve", net, "--time", "1", "--tolerance", "1e-30"}), ExitStatus::Limit);
  EXPECT_THAT(out, HasSubstr("NOT CONVERGED"));
  EXPECT_THAT(err, HasSubstr("tolerance"));
}

TEST_F(Cli, WrongCallsAreExplained) {
  const auto complaint = [&](const std::vector<std::string>& arguments) {
    EXPECT_EQ(call(arguments), ExitStatus::WrongCall);
    EXPECT_EQ(out, "");
    return err;
  };
  EXPECT_THAT(complaint({}), HasSubstr("a command is missing"));
  EXPECT_THAT(complaint({"slove", net}), HasSubstr("`slove` is not a command"));
  EXPECT_THAT(complaint({"solve"}), HasSubstr("MODEL"));
  EXPECT_THAT(complaint({"solve", net, "--tolerence", "1"}),
              HasSubstr("did you mean `--tolerance`"));
  EXPECT_THAT(complaint({"solve", net, "--set", "a=0,5"}), HasSubstr("decimal point"));
  EXPECT_THAT(complaint({"solve", net, "--set", "A=1"}), HasSubstr("did you mean `a`"));
  EXPECT_THAT(complaint({"solve", net, "--measure", "P{Up == 1}"}), HasSubstr("write a name"));
  EXPECT_THAT(complaint({"solve", net, "--engine", "fast"}), HasSubstr("`ctmc`"));
  EXPECT_THAT(complaint({"solve", net, "--max-states", "-3"}), HasSubstr("whole number"));
  EXPECT_THAT(complaint({"study", net}), HasSubstr("--vary"));
  EXPECT_THAT(complaint({"solve", net, "-o", net}), HasSubstr(".csv"));
}

TEST_F(Cli, PrintsHelpAndVersion) {
  EXPECT_EQ(call({"study", "--help"}), ExitStatus::Done);
  EXPECT_THAT(out, HasSubstr("--vary"));
  EXPECT_EQ(call({"--version"}), ExitStatus::Done);
  EXPECT_THAT(out, StartsWith("sojourn "));
}

TEST_F(Cli, BrokenTextCannotReachJsonOrTheTerminal) {
  EXPECT_TRUE(
      json({"solve", net, "--measure", "x\xFF=1"})["results"][0]["measures"].contains("x\uFFFD"));
  call({"solve", net, "--measure", "\x1b[2J=1"});
  EXPECT_THAT(out, AllOf(HasSubstr("?[2J"), Not(HasSubstr("\x1b"))));
}

TEST_F(Cli, AnInterruptLeavesNoFile) {
  interrupt.is_requested = true;
  EXPECT_EQ(call({"graph", net, "-o", folder.path("g.dot")}), ExitStatus::Interrupted);
  EXPECT_EQ(folder.count_files(), 2);
}

TEST_F(Cli, AFailedWriteIsAnError) {
  EXPECT_EQ(call({"solve", net, "-o", folder.path("no/r.csv")}), ExitStatus::Fault);
  std::ostream broken(nullptr);
  std::ostringstream complaints;
  EXPECT_EQ(run({"solve", net}, {broken, complaints, interrupt}), ExitStatus::Fault);
  EXPECT_THAT(complaints.str(), HasSubstr("standard output"));
}

}  // namespace
}  // namespace sojourn::cli
