#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include "tests/examples/agreement.h"
#include "tests/examples/departure_chain.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

constexpr double kVoicePeak = 170;
constexpr double kVoiceStart = 1 / 0.65;
constexpr double kVoiceStop = 1 / 0.35;

DepartureChain::Means voice_multiplexer(std::size_t sources, std::size_t room, double capacity) {
  std::vector<DepartureChain::Step> steps;
  for (std::size_t on = 1; on <= sources; ++on) {
    steps.push_back({on - 1, on, 0, static_cast<double>(sources - on + 1) * kVoiceStart});
    steps.push_back({on, on - 1, 0, static_cast<double>(on) * kVoiceStop});
    steps.push_back({on, on, 1, static_cast<double>(on) * kVoicePeak});
  }
  return DepartureChain::solve(steps, room, 1 / (static_cast<double>(sources) * capacity));
}

TEST(AtmExample, LosesWhatTheChainAtDeparturesLoses) {
  const Solution link = solve("atm", {"--set", "N=4", "--set", "K=30"});
  const auto exact = voice_multiplexer(4, 30, 120);
  expect_agreement(link, "Loss", exact.loss);
  expect_agreement(link, "Utilisation", exact.busy);
}

TEST(AtmExample, TheCapacityFoundMeetsTheTarget) {
  const Solution link =
      solve("atm", {"--set", "N=4", "--set", "K=30", "--set", "sized=1", "--set", "target=1e-4"});
  const double error = link.error("Capacity") + 1e-9;
  EXPECT_GT(voice_multiplexer(4, 30, link["Capacity"] - error).loss, 1e-4);
  EXPECT_LT(voice_multiplexer(4, 30, link["Capacity"] + error).loss, 1e-4);
  EXPECT_LT(link["Capacity"], link["EffectiveBandwidth"]);
}

TEST(AtmExample, TheEffectiveBandwidthIsTheLargerEigenvalue) {
  const double s = -std::log(1e-6) / 200;
  const double eigenvalue = s * solve("atm", {"--set", "N=1"})["EffectiveBandwidth"];
  const double off = -kVoiceStart;
  const double on = kVoicePeak * std::expm1(s) - kVoiceStop;
  EXPECT_NEAR((eigenvalue - off) * (eigenvalue - on), kVoiceStart * kVoiceStop, 1e-11);
  EXPECT_GT(eigenvalue, (off + on) / 2);
}

TEST(AtmExample, TheLossFallsAtTheEstimatesRate) {
  // One source has no slower term than the first; the buffer's own end adds about exp(-decay K).
  const auto links = run("study", "atm", {"--set", "N=1", "--vary", "K=300,400"});
  const double decay = links.at(0)["decay"];
  EXPECT_NEAR(std::log(links.at(0)["Loss"] / links.at(1)["Loss"]), 100 * decay,
              100 * links.at(0).error("decay") + std::exp(-300 * decay));
  expect_agreement(links.at(0), "Estimate", std::exp(-300 * decay));
}

TEST(AtmExample, TheEstimateIsTheMoreCautiousTheMoreSourcesShareTheLink) {
  const auto links = run("study", "atm", {"--set", "K=100", "--vary", "N=1,4,7,10"});
  ASSERT_EQ(links.size(), 4U);
  double above = links[0]["Estimate"];
  for (const Solution& link : links) {
    EXPECT_NEAR(link["Estimate"], links[0]["Estimate"],
                link.error("Estimate") + links[0].error("Estimate"));
    EXPECT_LT(link["Loss"], above);
    above = link["Loss"];
  }
}

}  // namespace
}  // namespace sojourn::examples
