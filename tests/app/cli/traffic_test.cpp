#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "app/cli/cli.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::cli {
namespace {

using testing::HasSubstr;

class TrafficCli : public testing::Test {
 protected:
  ExitStatus call(const std::vector<std::string>& arguments) {
    std::ostringstream printed;
    std::ostringstream complaints;
    Interrupt interrupt;
    const ExitStatus status = run(arguments, {printed, complaints, interrupt});
    out = printed.str();
    err = complaints.str();
    return status;
  }

  nlohmann::json json(std::vector<std::string> arguments) {
    arguments.emplace_back("--json");
    EXPECT_EQ(call(arguments), ExitStatus::Done) << err;
    return nlohmann::json::parse(out);
  }

  ScratchFolder folder;
  std::string source = folder.add("source.json", R"({"initial": [1, 0], "sizes": [100, 300],
      "D": [[[-11, 1], [1, -2]], [[9, 0], [0, 0]], [[1, 0], [0, 1]]]})");
  std::string trace = folder.path("trace.txt");
  std::string out;
  std::string err;
};

TEST_F(TrafficCli, GoesFromATraceToASolvedQueue) {
  json({"trace", "generate", source, "-n", "3000", "-o", trace});
  const std::string queue = folder.path("queue.sjn");
  auto fit = json(
      {"fit", "bmap", trace, "--states", "1:2", "--batches", "2", "--starts", "4", "-o", queue});
  EXPECT_EQ(fit["sizes"], nlohmann::json({100, 300}));
  EXPECT_EQ(fit["initial"].size(), 2);
  EXPECT_EQ(fit["D"].size(), 3);
  EXPECT_LT(fit["orders"][1]["bic"], fit["orders"][0]["bic"]);
  auto solved = json({"solve", queue})["results"][0];
  EXPECT_EQ(solved["engine"], "mrgp");
  EXPECT_NEAR(solved["measures"]["Throughput"]["value"].get<double>(),
              fit["long_run"]["data_rate"].get<double>() / 100, 0.05);

  auto both = json({"trace", "stats", trace, "--model", folder.add("fit.json", fit.dump())});
  EXPECT_EQ(both["packets"], 3000);
  EXPECT_NEAR(both["model"]["mean_length"]["value"].get<double>(),
              both["mean_length"]["value"].get<double>(), 10);
  EXPECT_EQ(call({"trace", "queue", trace, "--service", "0.1"}), ExitStatus::Done);
  EXPECT_THAT(out, HasSubstr("A server of 10 packets a second"));
}

TEST_F(TrafficCli, TellsAnUnsettledFitFromOneThatWasAskedToStop) {
  json({"trace", "generate", "--sources", "5", "-n", "2000", "-o", trace});
  auto fit = json({"fit", "mmpp", trace, "--starts", "1", "--iterations", "2"});
  EXPECT_EQ(fit["iterations"], 2);
  EXPECT_EQ(fit["converged"], false);
  EXPECT_EQ(call({"fit", "map", trace, "--time-limit", "1e-9"}), ExitStatus::Limit);
  EXPECT_THAT(err, HasSubstr("time limit"));
}

TEST_F(TrafficCli, RefusesWrongCallsAndFaultyFits) {
  EXPECT_EQ(call({"fit", "map", source, "--states", "0"}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"fit", "hyperexp", "--distribution", "weibull(2, 1)"}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"trace", "generate"}), ExitStatus::WrongCall);
  EXPECT_EQ(call({"fit", "map", trace}), ExitStatus::Fault);
  EXPECT_EQ(call({"trace", "generate",
                  folder.add("leak.json", R"({"initial": [1], "D": [[[-2]], [[1]]]})")}),
            ExitStatus::Fault);
  EXPECT_THAT(err, HasSubstr("sums to -1"));
  EXPECT_EQ(call({"trace", "generate",
                  folder.add("mute.json", R"({"initial": [1], "D": [[[0]], [[0]]]})")}),
            ExitStatus::Fault);
  EXPECT_EQ(json({"fit", "hyperexp", "--distribution", "pareto(1.5, 60)"})["erlang"]["shape"], 20);
}

}  // namespace
}  // namespace sojourn::cli
