#include "solver/traffic/statistics.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/study/analysis.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/generate.h"
#include "solver/traffic/net.h"
#include "tests/solver/traffic/klemm.h"
#include "tests/support/models.h"

namespace sojourn::traffic {
namespace {

const Source kPoisson{{{1}, {1}, {{-2}, {2}}}};
const Source kBursty{{{1, 0}, {1}, {{-11, 1, 2, -3}, {10, 0, 0, 1}}}};

void expect_within(const Measured& found, double exact, double most_error) {
  EXPECT_NEAR(found.value, exact, 6 * found.error);
  EXPECT_LT(found.error, most_error);
}

double solved(const Model& model, const std::string& measure, const Settings& set = {}) {
  Request request;
  request.set = set;
  // Through its text, as a user gets it.
  const Analysis analysis = analyse(test::model_of(write_model(model)), request);
  EXPECT_NE(analysis.results[0].engine, "sim");
  return std::ranges::find(analysis.results[0].measures, measure, &MeasureResult::name)
      ->estimate.value;
}

TEST(Statistics, FindNothingBurstyInAPoissonProcess) {
  const Statistics found = describe(generate(kPoisson, 200'000, 1), {1});
  expect_within(found.packet_rate, 2, 0.01);
  expect_within(found.scv, 1, 0.02);
  expect_within(found.correlation, 0, 0.01);
  expect_within(found.scales[0].deviation, std::sqrt(2), 0.01);
  expect_within(found.scales[0].skewness, std::sqrt(0.5), 0.02);
  expect_within(found.scales[0].kurtosis, 3.5, 0.1);
  for (const Course* course : {&found.idc, &found.idi, &found.peakedness}) {
    for (std::size_t i = 0; i < 5; ++i) expect_within(course->y.at(i), 1, 0.03);
  }
  expect_within(found.tail.y[28], std::exp(-2 * found.tail.x[28]), 0.003);
  EXPECT_NEAR(found.hurst_by_variance.value, 0.5, 0.05);
  EXPECT_NEAR(found.hurst_by_range.value, 0.53, 0.05);
}

TEST(Statistics, AgreeWithTheFormulasOfAnMmpp) {
  const Statistics found = describe(generate(kBursty, 300'000, 1));
  const LongRun exact = long_run_of(kBursty.bmap);
  EXPECT_NEAR(exact.packet_rate, 7, 1e-12);
  expect_within(found.scv, exact.scv, 0.05);
  expect_within(found.correlation, exact.correlation, 0.01);
  // The rate has the variance 18, and forgets its state at rate 3.
  const double t = found.idc.x[6];
  expect_within(found.idc.y[6], 1 + 2 * 18.0 / (7 * 3) * (1 - (1 - std::exp(-3 * t)) / (3 * t)),
                0.05);
  expect_within(found.peakedness.y[2], 1 + 18.0 / 7 / (3 + 1 / found.peakedness.x[2]), 0.03);
}

TEST(Statistics, SayWhatATinyTraceCannotTell) {
  const Statistics found = describe({{1, 3}, {100, 300}, 200});
  EXPECT_EQ(found.packets, 3);
  EXPECT_EQ(spell_measured(found.mean_length), "200 ± ?");
  EXPECT_EQ(spell_measured(found.hurst_by_range), "n/a");
  EXPECT_EQ(spell_measured({3.06084, 0.2149}), "3.06 ± 0.21");
}

TEST(OnOff, HeavyTailsGiveLongRangeDependence) {
  OnOffSources sources;
  const Statistics heavy = describe(generate(sources, 400'000, 1));
  EXPECT_NEAR(heavy.hurst_by_variance.value, 0.8, 0.12);
  EXPECT_NEAR(heavy.packet_rate.value, 1000, 120);
  sources.on = parse_distribution("", "erlang(1, 200)");
  sources.off = parse_distribution("", "erlang(1, 50)");
  const Statistics light = describe(generate(sources, 200'000, 1));
  EXPECT_NEAR(light.hurst_by_variance.value, 0.5, 0.08);
  expect_within(light.packet_rate, 1000, 5);
  EXPECT_EQ(generate(sources, 100, 5).gaps, generate(sources, 100, 5).gaps);
  EXPECT_NE(generate(sources, 100, 5).gaps, generate(sources, 100, 6).gaps);
}

TEST(Backlog, IsThatOfTheMD1Queue) {
  const Backlog found = feed_server(generate(kPoisson, 300'000, 1), 4);
  expect_within(found.mean, 0.75, 0.01);
  expect_within(found.mean_wait, 0.125, 0.003);
  expect_within(found.tail.y[0], 0.5, 0.003);
  expect_within(found.tail.y[1], 1 - 0.5 * std::exp(0.5), 0.003);
}

TEST(EffectiveBandwidth, HasItsClosedForms) {
  const double slope = std::log(1e6) / 20;
  EXPECT_NEAR(effective_bandwidth(kPoisson.bmap, 20, 1e-6), 2 * std::expm1(slope) / slope, 1e-8);
  const double a = 10 * std::expm1(slope) - 1;
  const double b = std::expm1(slope) - 2;
  EXPECT_NEAR(effective_bandwidth(kBursty.bmap, 20, 1e-6),
              (a + b + std::sqrt((a - b) * (a - b) + 8)) / 2 / slope, 1e-7);
}

TEST(Queue, OfAPoissonSourceIsMD1) {
  EXPECT_NEAR(solved(queue_for(kPoisson), "Length", {{"load", 0.5}}), 0.75, 1e-6);
}

TEST(Queue, CarriesWhatTheSourceOffers) {
  for (const Source& source :
       {test::klemm_source(), kBursty,
        renewal_source(parse_distribution("", "hypererlang(0.4, 2, 9, 0.6, 1, 1)"), {})}) {
    const Model queue = queue_for(source);
    const double loss = solved(queue, "Loss", {{"K", 8}});
    EXPECT_GT(loss, 1e-4);
    EXPECT_NEAR(
        solved(queue, "Throughput", {{"K", 8}}) / (1 - loss) / long_run_of(source.bmap).data_rate,
        1, 1e-5);
  }
}

TEST(Insertion, EqualsTheSourceDrawnByHand) {
  const std::string rest =
      R"(PLACE "the queue" 0; PLACE Arrive_due 0; EXP Serve 9; ARC Arrive -> "the queue" -> Serve;
      ARC "the queue" -o Arrive TIMES 5; MEASURE M E{"the queue"} + X{Arrive};)";
  Model net = test::model_of("EXP Arrive 1 SERVERS 2;" + rest);
  EXPECT_EQ(insert_arrivals(net, kBursty, "Arrive"), "Arrive_lost");
  EXPECT_NEAR(solved(net, "M"),
              solved(test::model_of(R"(PLACE On 1; PLACE Off 0; EXP Down 1; EXP Up 2;
      ARC On -> Down -> Off -> Up -> On; EXP Arrive 1 + 9 * On;)" +
                                    rest),
                     "M"),
              1e-8);
  EXPECT_THROW(insert_arrivals(net, kBursty, "Arrive"), UsageError);
  EXPECT_THROW(insert_delay(net, kBursty, "Serve"), UsageError);

  net = test::model_of("PLACE P 0; IMM Take 1; ARC P -> Take; MEASURE M X{Take};");
  insert_arrivals(net, test::klemm_source(), "P");
  EXPECT_NEAR(solved(net, "M"), long_run_of(test::klemm_source().bmap).packet_rate, 1e-5);
  net = test::model_of("DET T 1; MEASURE M X{T};");
  insert_delay(
      net, renewal_source(parse_distribution("", "erlanghyperexp(2, 4, 0.5, 1, 0.5, 2)"), {}), "T");
  EXPECT_NEAR(solved(net, "M"), 1 / 1.25, 1e-9);
}

}  // namespace
}  // namespace sojourn::traffic
