#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// One question to the model; `shown` are measures or expressions, and name the results.
struct AdmissionQuery {
  std::vector<std::string> set;
  std::string start;
  std::string time;
  std::string tolerance;
  std::vector<std::string> shown;

  [[nodiscard]] Solution answer() const {
    std::vector<std::string> flags{"--time", time, "--tolerance", tolerance, "--threads", "1"};
    if (!start.empty()) flags.insert(flags.end(), {"--start", start});
    // A study of one point, since only a study leaves out the measures that are not shown.
    for (const std::string& each : set) flags.insert(flags.end(), {"--vary", each});
    for (const std::string& each : shown) flags.insert(flags.end(), {"--show", each});
    return run("study", "admission", flags).at(0);
  }
};

/// The distribution of a birth-death chain in which state n + 1 is ratios[n] times as likely as n.
std::vector<double> admission_chain(const std::vector<double>& ratios) {
  std::vector<double> states{1};
  double sum = 1;
  for (const double ratio : ratios) sum += states.emplace_back(states.back() * ratio);
  for (double& state : states) state /= sum;
  return states;
}

/// Four channels for audio streams of mean length 1 that never move. It settles as fast as e^-t.
AdmissionQuery four_audio_channels(const std::string& reserve) {
  return {{"control=0", "lambda=0", "audio_rate=2", "stream_length=1", "stream_dwell=1e7", "B=256",
           "data_only=0", "first_reserve=" + reserve},
          "",
          "10",
          "0.05",
          {"P{!audio_new}"}};
}

TEST(Admission, WithoutAReserveBlockingIsErlangB) {
  const Solution found = four_audio_channels("0").answer();
  EXPECT_EQ(found.engine, "sim");
  EXPECT_NEAR(found["P{!audio_new}"], admission_chain({2, 2. / 2, 2. / 3, 2. / 4}).back(),
              found.error("P{!audio_new}"));
}

TEST(Admission, AFixedReserveIsAGuardChannel) {
  AdmissionQuery query = four_audio_channels("0.25");
  // So many streams so far away hand in as a Poisson process of rate 2.
  query.start = "AudioAway=20000000";
  query.shown.emplace_back("P{!audio_in}");
  const Solution found = query.answer();
  const std::vector<double> busy = admission_chain({4, 4. / 2, 4. / 3, 2. / 4});
  EXPECT_NEAR(found["P{!audio_new}"], busy[3] + busy[4], found.error("P{!audio_new}"));
  EXPECT_NEAR(found["P{!audio_in}"], busy[4], found.error("P{!audio_in}"));
}

TEST(Admission, DataQueuesInTheBandwidthThatCallsLeave) {
  // 50 sessions offer 1.5 bursts a second, and 15 video streams leave room for 2.4.
  const Solution found = AdmissionQuery{
      {"lambda=0", "data_stay=1e9", "stream_length=1e9", "stream_dwell=1e9", "K=2"},
      "Data=50, Video=15",
      "10",
      "0.05",
      {"P{Queue == K}"}}.answer();
  EXPECT_NEAR(found["P{Queue == K}"], admission_chain({1.5 / 2.4, 1.5 / 2.4}).back(),
              found.error("P{Queue == K}"));
}

TEST(Admission, FollowsTheTableOfConditions) {
  // With a reserve of 20%, new calls share 3072 of the 3840 kbit/s. The answers are for new voice,
  // audio and video, then for their handovers.
  const std::map<std::string, std::string> answers{
      {"Voice=20, Audio=40", "111111"},   // 2860 are in use.
      {"Voice=29, Audio=40", "110111"},   // 2995: no room for 192 more.
      {"Voice=33, Audio=40", "100111"},   // 3055: only for 15.
      {"Voice=34, Audio=40", "000111"},   // 3070: only the reserve is left.
      {"Voice=24, Audio=48", "100100"},   // Streams have all but 60 of their 90%; voice goes first.
      {"Voice=26, Audio=48", "000100"},   // Voice is beyond the 384 in which it goes first.
      {"Voice=28, Audio=48", "000000"},   // One more call would leave data less than 10%.
      {"Voice=179, Audio=0", "011111"},   // New voice stops at 2688, to leave 384 for packets.
      {"Voice=230, Audio=0", "000011"}};  // Voice handovers stop at 3456.
  const std::vector<std::string> asked{"E{voice_new}", "E{audio_new}", "E{video_new}",
                                       "E{voice_in}",  "E{audio_in}",  "E{video_in}"};
  for (const auto& [start, expected] : answers) {
    const Solution found = AdmissionQuery{{"first_reserve=0.2"}, start, "0", "0.5", asked}.answer();
    std::string admitted;
    for (const std::string& each : asked) admitted += found[each] == 1 ? '1' : '0';
    EXPECT_EQ(admitted, expected) << start;
  }
  for (const int queue : {38, 39}) {
    const AdmissionQuery query{
        {"K=40"}, "Queue=" + std::to_string(queue), "0", "0.5", {"E{data_new}"}};
    EXPECT_EQ(query.answer()["E{data_new}"], queue <= 0.95 * 40) << queue;
  }
}

/// Reserve and threshold after one control period without traffic, from these counts.
std::pair<double, double> after_a_period(const std::string& counts,
                                         std::vector<std::string> set = {}) {
  set.emplace_back("lambda=0");
  const Solution found =
      AdmissionQuery{set, counts, "31", "0.5", {"E{reserve}", "E{threshold}"}}.answer();
  return {found["E{reserve}"], found["E{threshold}"]};
}

TEST(Admission, UpdatesByTheEquations) {
  constexpr double kBillionth = 1e-9;
  const auto expect = [&](std::pair<double, double> found, double reserve, double threshold) {
    EXPECT_NEAR(found.first, reserve, kBillionth);
    EXPECT_NEAR(found.second, threshold, kBillionth);
  };
  const auto reserve_factor = [](double failure, double blocking) {
    return (0.08 * std::log(failure / 0.001) + 1 - 0.08 * std::log(blocking / 0.1) + 1) / 2;
  };
  const auto threshold_factor = [](double loss) { return -0.02 * std::log(loss / 0.001) + 1; };

  const std::string full =
      "Handovers=500, Failed=10, Requests=400, Blocked=100, Bursts=300, Lost=15";
  expect(after_a_period(full), 0.05 * reserve_factor(0.02, 0.25), 0.95 * threshold_factor(0.05));
  expect(after_a_period(full, {"control=0"}), 0.05, 0.95);
  expect(after_a_period(full, {"first_reserve=0.69", "first_threshold=0.001"}), 0.7, 0.001);

  // These fill only part of the window of 300; the rest of it holds the goals.
  expect(after_a_period("Handovers=30, Failed=3, Requests=150, Blocked=0, Bursts=100, Lost=6"),
         0.05 * reserve_factor((270 * 0.001 + 3) / 300, 0.05),
         0.95 * threshold_factor((200 * 0.001 + 6) / 300));
  // Less than 5 MB leaves the threshold alone.
  expect(after_a_period("Bursts=99, Lost=50"), 0.05, 0.95);

  const std::string calm = "Handovers=300, Requests=300, Blocked=30, Bursts=300";
  expect(after_a_period(calm), 0.05 * reserve_factor(1e-5, 0.1), 1);
  expect(after_a_period(calm, {"first_reserve=0.001"}), 0.001, 1);
}

TEST(Admission, ControlSavesHandoversAndDataAtTheCostOfNewCalls) {
  const auto half_an_hour = [](const std::string& control) {
    return AdmissionQuery{
        {"control=" + control}, "", "1800", "0.5", {"Failure", "Blocking", "Loss"}}
        .answer();
  };
  const Solution off = half_an_hour("0");
  const Solution on = half_an_hour("1");
  const auto least = [](const Solution& at, const char* name) { return at[name] - at.error(name); };
  const auto most = [](const Solution& at, const char* name) { return at[name] + at.error(name); };
  EXPECT_LT(most(on, "Failure"), least(off, "Failure"));
  EXPECT_LT(most(on, "Loss"), least(off, "Loss"));
  EXPECT_GT(least(on, "Blocking"), most(off, "Blocking"));
}

}  // namespace
}  // namespace sojourn::examples
