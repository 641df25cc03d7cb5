#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// Lohmann's state. The net has no place for the steps, and derives them from the rest.
struct CdmaState {
  int premium = 0;
  int basic = 0;
  int steps = 0;
  int premium_queue = 0;
  int basic_queue = 0;

  [[nodiscard]] int queued() const { return premium_queue + basic_queue; }
  auto operator<=>(const CdmaState&) const = default;
};

/// Lohmann's Table 2.1 as he writes it, by searches over the steps, for given neighbours.
struct CdmaChain {
  static constexpr int kRate = 32;
  static constexpr int kQueue = 3;
  static constexpr double kLeaving = 1.0 / 180 + 1.0 / 90;
  static constexpr double kTimeout = 1.0 / 15;

  int room = 0;
  int threshold = 0;
  int reserve = 0;
  double lambda = 0;
  double premium_in = 0;
  double basic_in = 0;

  /// Equations 2.2 and 2.3, each for a class that is present.
  [[nodiscard]] bool feasible(int premium, int basic, int steps, int kept = 0) const {
    const int total = premium * kRate + basic * (kRate - steps);
    return (premium == 0 || total - kRate <= room - kept) &&
           (basic == 0 || total - (kRate - steps) <= room - kept);
  }

  /// Equation 2.9: the state with the fewest steps that will do, if any will.
  [[nodiscard]] std::optional<CdmaState> settled(CdmaState s) const {
    for (s.steps = s.queued() > 0 ? threshold : 0; s.steps <= threshold; ++s.steps)
      if (feasible(s.premium, s.basic, s.steps)) return s;
    return std::nullopt;
  }

  /// Equation 2.10: after a call has left, queued ones enter, premium first.
  [[nodiscard]] std::optional<CdmaState> refilled(CdmaState s) const {
    for (; s.premium_queue > 0 && feasible(s.premium + 1, s.basic, threshold); ++s.premium)
      --s.premium_queue;
    for (; s.basic_queue > 0 && feasible(s.premium, s.basic + 1, threshold); ++s.basic)
      --s.basic_queue;
    return settled(s);
  }

  [[nodiscard]] std::optional<CdmaState> new_call(CdmaState s, bool premium) const {
    if (s.queued() > 0 || (!premium && 2 * s.steps > threshold)) return std::nullopt;
    const int most = premium ? std::max(s.steps, threshold / 2) : s.steps;
    ++(premium ? s.premium : s.basic);
    return feasible(s.premium, s.basic, most, reserve) ? settled(s) : std::nullopt;
  }

  [[nodiscard]] std::optional<CdmaState> handover(CdmaState s, bool premium) const {
    CdmaState admitted = s;
    ++(premium ? admitted.premium : admitted.basic);
    if (const auto next = settled(admitted)) return next;
    ++(premium ? s.premium_queue : s.basic_queue);
    return s.queued() <= kQueue ? settled(s) : std::nullopt;
  }

  [[nodiscard]] std::map<CdmaState, double> moves(const CdmaState& s) const {
    std::map<CdmaState, double> rates;
    const auto add = [&](const std::optional<CdmaState>& next, double rate) {
      if (next && rate > 0) rates[*next] += rate;
    };
    const auto without = [&](int CdmaState::*count) {
      CdmaState next = s;
      --(next.*count);
      return next;
    };
    add(new_call(s, true), 0.2 * lambda);
    add(new_call(s, false), 0.8 * lambda);
    add(handover(s, true), premium_in);
    add(handover(s, false), basic_in);
    for (const auto count : {&CdmaState::premium, &CdmaState::basic})
      add(refilled(without(count)), s.*count * kLeaving);
    for (const auto count : {&CdmaState::premium_queue, &CdmaState::basic_queue})
      add(settled(without(count)), s.*count * (kLeaving + kTimeout));
    return rates;
  }

  /// The steady state, by elimination without subtraction.
  [[nodiscard]] std::map<CdmaState, double> steady() const {
    std::vector<CdmaState> states{CdmaState{}};
    std::map<CdmaState, std::size_t> number{{CdmaState{}, 0}};
    for (std::size_t i = 0; i < states.size(); ++i)
      for (const auto& [next, rate] : moves(states[i]))
        if (number.emplace(next, states.size()).second) states.push_back(next);
    const std::size_t size = states.size();
    std::vector<std::vector<double>> q(size, std::vector<double>(size));
    for (std::size_t i = 0; i < size; ++i)
      for (const auto& [next, rate] : moves(states[i])) q[i][number.at(next)] = rate;
    for (std::size_t k = size - 1; k > 0; --k) {
      double out = 0;
      for (std::size_t j = 0; j < k; ++j) out += q[k][j];
      for (std::size_t i = 0; i < k; ++i) {
        q[i][k] /= out;
        if (q[i][k] == 0) continue;
        for (std::size_t j = 0; j < k; ++j) q[i][j] += q[i][k] * q[k][j];
      }
    }
    std::vector<double> weight(size);
    double total = weight[0] = 1;
    for (std::size_t k = 1; k < size; ++k) {
      for (std::size_t i = 0; i < k; ++i) weight[k] += weight[i] * q[i][k];
      total += weight[k];
    }
    std::map<CdmaState, double> probabilities;
    for (std::size_t k = 0; k < size; ++k) probabilities[states[k]] = weight[k] / total;
    return probabilities;
  }

  /// Adds `share` of equations 2.11 to 2.16 and 2.22 to `sums`.
  void measure(double share, std::map<std::string, double>& sums) const {
    for (const auto& [s, probability] : steady()) {
      const double p = share * probability;
      const double lost = (handover(s, true) ? 0 : premium_in) +
                          (handover(s, false) ? 0 : basic_in) + s.queued() * kTimeout;
      sums["HandoverFailure"] += p * lost / (premium_in + basic_in);
      sums["Degradation"] += p * s.steps;
      sums["PremiumBlocking"] += new_call(s, true) ? 0 : p;
      sums["BasicBlocking"] += new_call(s, false) ? 0 : p;
      sums["PremiumCalls"] += p * s.premium;
      sums["BasicCalls"] += p * s.basic;
      sums["Revenue"] += p * (4.0 / 3 * kRate * s.premium + (kRate - s.steps) * s.basic);
    }
  }
};

TEST(CdmaExample, IsTheBalancedChainOfTable21) {
  // A third of the spectrum keeps the chain small.
  for (const auto& [threshold, reserve] :
       std::array<std::pair<int, int>, 3>{{{9, 0}, {0, 48}, {14, 16}}}) {
    SCOPED_TRACE(threshold);
    const Solution ours = solve("cdma", {"--set", "spectrum=1280", "--set", "lambda=0.15", "--set",
                                         "threshold=" + std::to_string(threshold), "--set",
                                         "reserve=" + std::to_string(reserve)});
    const double capacity = 1280 / 3.16 - ours["interference"];
    const double kept = std::min(1.0, 4 * (capacity - std::floor(capacity)));
    CdmaChain chain{.room = static_cast<int>(capacity),
                    .threshold = threshold,
                    .reserve = reserve,
                    .lambda = 0.15,
                    .premium_in = ours["premiumIn"],
                    .basic_in = ours["basicIn"]};
    std::map<std::string, double> his;
    chain.measure(kept, his);
    --chain.room;
    chain.measure(1 - kept, his);

    const double crossing = std::sqrt(0.4) / 90;
    his["premiumIn"] = crossing * his["PremiumCalls"] + 0.6 * 0.03 * (1 - his["PremiumBlocking"]);
    his["basicIn"] = crossing * his["BasicCalls"] + 0.6 * 0.12 * (1 - his["BasicBlocking"]);
    his["interference"] =
        0.486 * 0.9 * (32 * his["PremiumCalls"] + (32 - his["Degradation"]) * his["BasicCalls"]);
    for (const auto& [name, value] : his) EXPECT_NEAR(ours[name], value, 1e-6 * value) << name;
  }
}

TEST(CdmaExample, HasLohmannsNumberOfStates) {
  const Solution ours = solve("cdma", {"--set", "lambda=0.7", "--set", "threshold=31"});
  EXPECT_EQ(ours.states, 14227U);
}

TEST(CdmaExample, OneStepOfDegradationOutweighsMoreLoad) {
  EXPECT_NEAR(solve("cdma", {"--set", "lambda=0.3", "--set", "threshold=0"})["HandoverFailure"],
              0.09, 0.005);
  EXPECT_NEAR(solve("cdma", {"--set", "lambda=0.35", "--set", "threshold=1"})["HandoverFailure"],
              0.06, 0.005);
}

TEST(CdmaExample, FindsHisThresholdsUnderAHardConstraint) {
  const Solution strict =
      run("study", "cdma",
          {"Goal 1: least threshold for 1% failures", "--vary", "threshold=21:23:1"})
          .at(0);
  EXPECT_EQ(strict["threshold"], 23);
  EXPECT_NEAR(strict["Degradation"], 8, 0.5);

  const Solution loose = run("optimize", "cdma",
                             {"--set", "lambda=1.2", "--vary", "threshold=0:4:1", "--minimize",
                              "threshold", "--subject-to", "HandoverFailure <= 0.1"})
                             .at(0);
  EXPECT_EQ(loose["threshold"], 3);
  EXPECT_NEAR(loose["Degradation"], 1.2, 0.05);
}

TEST(CdmaExample, FindsHisThresholdsForThreeWeightsOnItsOwnScales) {
  // An even threshold lets new premium calls degrade one step more, so the peaks are at odd ones.
  const std::vector<Solution> curve =
      run("study", "cdma",
          {"--vary", "threshold=0,1,3,7,9,11,17,19,21,31", "--show", "service(0.1)", "--show",
           "service(0.5)", "--show", "service(0.9)", "--tolerance", "1e-5"});
  ASSERT_EQ(curve.size(), 10U);
  const auto best = [&](const std::string& goal) {
    const auto worse = [&](const Solution& a, const Solution& b) { return a[goal] < b[goal]; };
    return (*std::max_element(curve.begin(), curve.end(), worse))["threshold"];
  };
  EXPECT_EQ(best("service(0.1)"), 1);
  EXPECT_EQ(best("service(0.5)"), 9);
  EXPECT_EQ(best("service(0.9)"), 19);
}

TEST(CdmaExample, ScalesItsUtilitiesForOtherParametersToo) {
  const std::vector<Solution> curve =
      run("study", "cdma",
          {"--set", "spectrum=1280", "--set", "lambda=0.15", "--set", "basicRate=24", "--vary",
           "threshold=0,5,23", "--show", "service(0.5)", "--show", "income(0.5)"});
  ASSERT_EQ(curve.size(), 3U);
  for (std::size_t i = 0; i < curve.size(); ++i) {
    const auto way = [&](const std::string& name) {
      return (curve[i][name] - curve.front()[name]) / (curve.back()[name] - curve.front()[name]);
    };
    const double rate = std::pow(1 - way("Degradation"), 0.4);
    EXPECT_NEAR(curve[i]["service(0.5)"], (way("HandoverFailure") + rate) / 2, 1e-5);
    EXPECT_NEAR(curve[i]["income(0.5)"], (way("Revenue") + rate) / 2, 1e-5);
  }
}

TEST(CdmaExample, GuardChannelsWasteWhatDegradationUses) {
  const Solution guard =
      run("study", "cdma", {"Guard channels alone: least reserve", "--vary", "reserve=128,144"})
          .at(0);
  const Solution degrading =
      run("study", "cdma", {"Degradation alone: least threshold", "--vary", "threshold=6,7"}).at(0);
  EXPECT_EQ(guard["reserve"], 144);
  EXPECT_EQ(degrading["threshold"], 7);
  EXPECT_LT(guard["Utilisation"], degrading["Utilisation"]);
  // He finds that most new calls are then refused although they would fit.
  EXPECT_GT(guard["NeedlessBlocking"], 0.5);
}

}  // namespace
}  // namespace sojourn::examples
