#include "solver/traffic/fit.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "solver/expression/diagnostic.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/traffic/climb.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/generate.h"
#include "solver/traffic/starts.h"
#include "tests/solver/traffic/klemm.h"

namespace sojourn::traffic {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using Family = Distribution::Family;

FitRequest asking(FitKind kind, std::size_t order) {
  FitRequest request;
  request.kind = kind;
  request.order = order;
  request.starts = 8;
  return request;
}

Trace gaps_from(const std::string& distribution, std::size_t count) {
  Random random({7, 0});
  const Distribution law = parse_distribution("", distribution);
  Trace trace;
  while (trace.gaps.size() < count) trace.gaps.push_back(random.delay(law));
  return trace;
}

/// By Taylor's series in short steps, which shares nothing with the code under test.
double plain_likelihood(const Bmap& bmap, const Sample& sample) {
  const std::size_t n = bmap.states();
  const auto times = [&](const Vector& x, std::size_t m, double factor) {
    Vector y(n);
    for (std::size_t k = 0; k < n * n; ++k) y[k % n] += x[k / n] * bmap.d[m][k] * factor;
    return y;
  };
  double sum = 0;
  Vector x = bmap.initial;
  for (std::size_t packet = 0; packet < sample.gaps.size(); ++packet) {
    const double steps = std::ceil(-std::ranges::min(bmap.d[0]) * sample.gaps[packet]);
    for (int step = 0; step < steps; ++step) {
      Vector term = x;
      for (int k = 1; k < 25; ++k) {
        term = times(term, 0, sample.gaps[packet] / steps / k);
        for (std::size_t i = 0; i < n; ++i) x[i] += term[i];
      }
    }
    x = times(x, sample.classes[packet] + 1, 1);
    const double total = std::reduce(x.begin(), x.end());
    for (double& entry : x) entry /= total;
    sum += std::log(total);
  }
  return sum;
}

TEST(Expectation, IsTheLikelihoodAndItsGradientForEverySizeOfKernel) {
  Trace trace = generate(test::klemm_source(), 40, 1);
  trace.gaps[5] = 0;
  trace.gaps[9] = 0.1;
  const Sample sample = classify(trace, 4);
  for (const std::size_t states : {1, 2, 3, 4, 5, 7, 11, 17}) {
    const Bmap bmap = Starts(sample, states, false).draw({1, states});
    const Expectation found = expect(bmap, sample);
    EXPECT_NEAR(found.log_likelihood, plain_likelihood(bmap, sample), found.error + 1e-11)
        << states;
    for (std::size_t k = 0; k < 5 * states * states; k += 1 + states * states / 3) {
      const auto moved = [&](double factor) {
        Bmap other = bmap;
        other.d[k / (states * states)][k % (states * states)] *= factor;
        return expect(other, sample).log_likelihood;
      };
      const std::size_t m = k / (states * states);
      const std::size_t entry = k % (states * states);
      EXPECT_NEAR(found.by_rate[m][entry] * bmap.d[m][entry],
                  (moved(1 + 1e-5) - moved(1 - 1e-5)) / 2e-5, 1e-4)
          << states << " states, entry " << k;
    }
  }
}

TEST(Expectation, AccountsForAllTimeAndPacketsOfALongTraceWithAnOutage) {
  Trace trace = generate(test::klemm_source(), 600'000, 1);
  trace.gaps[300'000] = 1e4;
  const Sample sample = classify(trace, 4);
  const Bmap bmap = test::klemm_source().bmap;
  const Expectation found = expect(bmap, sample);
  EXPECT_NEAR(found.by_rate[0][0] + found.by_rate[0][4] + found.by_rate[0][8], sample.duration,
              1e-3);
  for (std::uint8_t m = 0; m < 4; ++m) {
    EXPECT_NEAR(std::inner_product(bmap.d[m + 1].begin(), bmap.d[m + 1].end(),
                                   found.by_rate[m + 1].begin(), 0.0),
                static_cast<double>(std::ranges::count(sample.classes, m)), 1e-4);
  }
}

TEST(BmapFit, IsAtLeastAsLikelyAsKlemmsTrueModel) {
  const Trace trace = generate(test::klemm_source(), 200'000, 1);
  FitRequest request = asking(FitKind::Bmap, 3);
  request.batches = 4;
  const Fit fit = fit_trace(trace, request);
  EXPECT_GE(fit.likelihood->value,
            expect(test::klemm_source().bmap, classify(trace, 4)).log_likelihood);
  EXPECT_EQ(fit.shortfall, "");
  EXPECT_EQ(fit.source.bmap.fault(), "");
  EXPECT_THAT(fit.source.bmap.sizes, ElementsAre(1, 2, 3, 4));
}

TEST(BmapFit, NeverLosesByMoreIterationsNorDependsOnThreads) {
  const Trace trace = generate(test::klemm_source(), 600, 2);
  for (const std::size_t starts : {1, 4}) {
    FitRequest request = asking(FitKind::Bmap, 3);
    request.starts = starts;
    double before = -INFINITY;
    for (const std::size_t iterations : {1, 2, 9, 30, 300}) {
      request.iterations = iterations;
      const Fit fit = fit_trace(trace, request);
      EXPECT_GE(fit.likelihood->value, before);
      EXPECT_TRUE(std::ranges::is_sorted(fit.history));
      EXPECT_EQ(fit.shortfall.empty(), fit.iterations < iterations);
      before = fit.likelihood->value;
    }
    request.threads = 1;
    const Fit alone = fit_trace(trace, request);
    EXPECT_EQ(alone.likelihood->value, before);
    EXPECT_NEAR(plain_likelihood(alone.source.bmap, classify(trace, 3)), before, 1e-7);
  }
}

TEST(BmapFit, GainsMoreWithAccelerationThanWithout) {
  const Sample sample = classify(generate(test::klemm_source(), 5000, 3), 4);
  const Bmap start = Starts(sample, 3, false).draw({1, 0});
  Climb plain(start, sample, INFINITY, false, {});
  Climb fast(start, sample, INFINITY, true, {});
  for (int i = 0; i < 150; ++i) plain.iterate({});
  for (int i = 0; i < 50; ++i) fast.iterate({});
  EXPECT_GT(fast.log_likelihood(), plain.log_likelihood());
}

TEST(BmapFit, KeepsAnMmppDiagonalAndFindsItsOrderByBic) {
  const Source truth{{{1, 0}, {1}, {{-10.1, 0.1, 0.05, -1.05}, {10, 0, 0, 1}}}};
  const Trace trace = generate(truth, 5000, 1);
  std::vector<Fit> fits;
  for (const std::size_t order : {1, 2, 3})
    fits.push_back(fit_trace(trace, asking(FitKind::Mmpp, order)));
  EXPECT_EQ(best_by_bic(fits), 1);
  Vector rates = fits[1].source.bmap.d[1];
  std::ranges::sort(rates);
  EXPECT_THAT(rates, ElementsAre(0, 0, DoubleNear(1, 0.15), DoubleNear(10, 0.6)));
  EXPECT_NEAR(fits[0].source.bmap.d[1][0], 5000 / std::reduce(trace.gaps.begin(), trace.gaps.end()),
              1e-9);
}

TEST(Fit, StaysFiniteWithGapsOfZeroOrAllAlike) {
  Trace coarse = gaps_from("erlang(1, 1)", 500);
  for (double& gap : coarse.gaps) gap = std::floor(gap);
  for (const FitKind kind :
       {FitKind::Map, FitKind::Mmpp, FitKind::HyperErlang, FitKind::Hyperexp}) {
    const Fit fit = fit_trace(coarse, asking(kind, 3));
    EXPECT_EQ(fit.shortfall, "");
    EXPECT_THAT(fit.warnings, Contains(HasSubstr("gaps of 0")));
    EXPECT_NEAR(plain_likelihood(fit.source.bmap, classify(coarse, 1)), fit.likelihood->value,
                1e-7);
    EXPECT_EQ(fit_trace({Vector(50, 2), {}, {}}, asking(kind, 3)).source.bmap.fault(), "");
    EXPECT_EQ(fit_trace({{2}, {}, {}}, asking(kind, 3)).source.bmap.fault(), "");
    EXPECT_THROW((void)fit_trace({{0, 0}, {}, {}}, asking(kind, 3)), UsageError);
  }
}

TEST(Fit, CanBeCancelled) {
  std::atomic<int> steps = 0;
  EXPECT_THROW((void)fit_trace(gaps_from("weibull(0.5, 1)", 3000), asking(FitKind::Map, 4),
                               {[&] { return steps > 10; }, {}}, [&](const FitStep&) { ++steps; }),
               Cancelled);
  EXPECT_LT(steps, 100);
}

TEST(Classes, PutEachLengthAtTheNearestSizeOrInEqualRanges) {
  const Trace trace{Vector(6, 1), {40, 60, 480, 520, 560, 1500}, {}};
  EXPECT_THAT(classify(trace, 3).sizes, ElementsAre(50, 520, 1500));
  EXPECT_THAT(classify(trace, 3).classes, ElementsAre(0, 0, 1, 1, 1, 2));
  EXPECT_THAT(classify(trace, 3, ClassRule::Equal).limits, ElementsAre(480, 560, 1500));
  EXPECT_EQ(classify(trace, 5).sizes.size(), 5);
  EXPECT_EQ(classify(trace, 9).sizes, trace.lengths);
}

TEST(HyperErlangFit, FindsTheShapesAndKeepsTheMean) {
  const Trace trace = gaps_from("hypererlang(0.3, 2, 20, 0.7, 3, 1)", 20'000);
  const Fit fit = fit_trace(trace, asking(FitKind::HyperErlang, 5));
  EXPECT_THAT(fit.source.gap->parameters,
              ElementsAre(DoubleNear(0.3, 0.02), 2, DoubleNear(20, 1), DoubleNear(0.7, 0.02), 3,
                          DoubleNear(1, 0.03)));
  EXPECT_NEAR(phases_of(*fit.source.gap).mean(),
              std::reduce(trace.gaps.begin(), trace.gaps.end()) / 20'000, 1e-9);
  EXPECT_NEAR(expect(fit.source.bmap, classify(trace, 1)).log_likelihood, fit.likelihood->value,
              1e-6);
  const Fit narrow =
      fit_trace(gaps_from("erlang(25, 5)", 20'000), asking(FitKind::HyperErlang, 40));
  EXPECT_NEAR(phases_of(*narrow.source.gap).scv(), 0.04, 0.002);
}

TEST(TailFit, GivesStaakesExample) {
  const TailFit fit = fit_tail({Family::Weibull, {0.5, 90}}, {3, 1, 2, 2500, 5});
  // The thesis prints the first rate with two digits exchanged; its weight follows from this one.
  EXPECT_THAT(
      fit.distribution.parameters,
      ElementsAre(DoubleNear(0.1962, 1e-4), DoubleNear(0.001457, 1e-6), DoubleNear(0.4935, 2e-4),
                  DoubleNear(0.009502, 1e-5), DoubleNear(0.3103, 2e-4), DoubleNear(0.2677, 3e-4)));
  EXPECT_THROW(fit_tail({Family::Weibull, {2, 1}}, {}), UsageError);
}

TEST(TailFit, FollowsAParetoTailBehindAnErlangShift) {
  const Distribution pareto{Family::Pareto, {1.5, 60}};
  const TailFit fit = fit_tail(pareto, {12, 200, {}, {}, {}});
  EXPECT_NEAR(phases_of(fit.distribution).mean(), 180, 4);
  EXPECT_LT(fit.tail_error, 0.1);
  for (const double t : {100.0, 1e3, 1e5, 1e7})
    EXPECT_NEAR(survival(fit.distribution, t) / survival(pareto, t), 1, 1.01 * fit.tail_error) << t;
  const Trace made = generate(renewal_source(fit.distribution, {}), 20'000, 1);
  EXPECT_NEAR(std::ranges::count_if(made.gaps, [](double gap) { return gap > 70; }) / 20'000.0,
              survival(fit.distribution, 70), 0.012);
}

TEST(TailFit, EstimatesTheLawFromData) {
  EXPECT_THAT(likeliest_law(Family::Weibull, gaps_from("weibull(0.6, 3)", 20'000).gaps).parameters,
              ElementsAre(DoubleNear(0.6, 0.015), DoubleNear(3, 0.15)));
  EXPECT_THAT(likeliest_law(Family::Pareto, gaps_from("pareto(1.5, 2)", 20'000).gaps).parameters,
              ElementsAre(DoubleNear(1.5, 0.04), DoubleNear(2, 0.001)));
}

}  // namespace
}  // namespace sojourn::traffic
