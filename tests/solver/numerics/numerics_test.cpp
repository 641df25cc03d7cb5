#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "solver/numerics/elimination.h"
#include "solver/numerics/gmres.h"
#include "solver/numerics/gmres_refinement.h"
#include "solver/numerics/long_run.h"
#include "solver/numerics/polynomials.h"
#include "solver/numerics/propagator.h"

namespace sojourn {
namespace {

/// A ring with random chords, whose rates span the given number of decades.
Chain random_chain(unsigned seed, std::uint32_t size, unsigned decades, double exit = 0) {
  std::mt19937 random(seed);
  const auto rate = [&] {
    return std::pow(10.0, -static_cast<double>(random() % (100 * decades)) / 100);
  };
  Chain chain;
  for (std::uint32_t state = 0; state < size; ++state) {
    chain.add((state + 1) % size, rate());
    for (int chord = 0; chord < 2; ++chord) {
      const auto to = static_cast<std::uint32_t>(random() % size);
      chain.add(to, rate());
    }
    chain.end_state(state % 7 == 0 ? exit : 0);
  }
  return chain;
}

Vector inflow(const Chain& chain, const Vector& x) {
  Vector result(x.size());
  for (std::size_t state = 0; state < x.size(); ++state) {
    chain.rates.for_row(state,
                        [&](std::uint32_t to, double rate) { result[to] += x[state] * rate; });
  }
  return result;
}

TEST(Poisson, MatchesTheFormulaFarFromTheMode) {
  for (const double mean : {1e-3, 2.5, 700.0, 1e6}) {
    const PoissonWeights weights(mean, 1e-30);
    for (const std::size_t k :
         {weights.first(), static_cast<std::size_t>(mean), weights.end() - 1}) {
      const long double exact =
          std::exp(k * std::log(static_cast<long double>(mean)) - mean - std::lgamma(k + 1.0L));
      EXPECT_NEAR(static_cast<double>(weights.at(k) / exact), 1, 1e-11) << mean << " " << k;
    }
    long double time = 0;
    for (std::size_t k = 0; k < weights.end(); ++k) time += weights.beyond(k);
    EXPECT_NEAR(static_cast<double>(time) / mean, 1, 1e-14);
  }
}

TEST(Elimination, BalancesEveryStateToFullRelativePrecision) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Chain chain = random_chain(seed, 300, 20);
    const Vector x =
        stationary_by_elimination(chain, plan_elimination(chain.rates, INFINITY).value(), {});
    const Vector in = inflow(chain, x);
    const Vector out = chain.outflow();
    for (std::size_t state = 0; state < x.size(); ++state)
      ASSERT_NEAR(in[state] / (x[state] * out[state]), 1, 1e-13);
  }
}

TEST(Elimination, SolvesForTheTimeBeforeAnExit) {
  const Chain chain = random_chain(1, 100, 6, 1e-9);
  const EliminationPlan plan = plan_elimination(chain.rates, INFINITY).value();
  Vector time(100, 0.01);
  Elimination<double>(chain, plan, {}).solve(time);
  const Vector in = inflow(chain, time);
  const Vector out = chain.outflow();
  for (std::size_t state = 0; state < time.size(); ++state)
    ASSERT_NEAR((in[state] + 0.01) / (time[state] * out[state]), 1, 1e-13);
}

TEST(Elimination, IsNotPlannedBeyondItsBudget) {
  EXPECT_FALSE(plan_elimination(random_chain(1, 2000, 1).rates, 1e6));
}

/// Whatever two rounds change is more than the error that is left.
template <typename Iteration>
void expect_honest_convergence(Iteration& iteration, const Vector& exact) {
  std::vector<Vector> trusted;
  double claimed = 1;
  while (claimed > 1e-9) {
    const std::optional<double> gain = iteration.improve();
    ASSERT_TRUE(gain);
    if (gain == 0) trusted.clear();
    Vector& x =
        trusted.emplace_back(iteration.distribution().begin(), iteration.distribution().end());
    scale(x, 1 / sum(x));
    if (trusted.size() < 3) continue;
    double actual = claimed = 0;
    for (std::size_t state = 0; state < exact.size(); ++state) {
      claimed += std::abs(x[state] - trusted.rbegin()[2][state]);
      actual += std::abs(x[state] - exact[state]);
    }
    EXPECT_LE(actual, claimed + 1e-13);
  }
}

TEST(GmresRefinement, NeverUnderstatesItsError) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Chain chain = random_chain(seed, 800, 1 + seed);
    const Control control;
    GmresRefinement iteration(chain, control);
    expect_honest_convergence(
        iteration,
        stationary_by_elimination(chain, plan_elimination(chain.rates, INFINITY).value(), {}));
  }
}

TEST(Gmres, ReportsASystemWithNoSolution) {
  const LinearMap drop_last = [](std::span<const double> x, std::span<double> y) {
    y[0] = 2 * x[0];
    y[1] = 0;
  };
  const LinearMap same = [](std::span<const double> x, std::span<double> y) {
    std::ranges::copy(x, y.begin());
  };
  EXPECT_THAT(gmres(drop_last, same, Vector{3, 0}, {}).solution, testing::ElementsAre(1.5, 0));
  EXPECT_GT(gmres(drop_last, same, Vector{3, 4}, {}).reduction, 0.79);
}

TEST(Propagator, SquaringAgreesWithUniformization) {
  const Chain chain = random_chain(3, 40, 8, 1e-4);
  Vector start(40);
  start[1] = 1;
  std::array<Vector, 4> found{start, start, start, start};
  const Propagator squared = Propagator::by_squaring(chain, 5000, 1e-40, {});
  const Propagator stepped = Propagator::by_uniformization(uniformize(chain, 5000), 5000, 1e-40);
  squared.apply(start, found[0], found[1], {});
  stepped.apply(start, found[2], found[3], {});
  for (std::size_t state = 0; state < start.size(); ++state) {
    EXPECT_NEAR(found[0][state] / found[2][state], 1, squared.rounding() + stepped.rounding());
    EXPECT_NEAR(found[1][state] / found[3][state], 1, squared.rounding() + stepped.rounding());
  }
}

TEST(GaussRule, IntegratesToEveryNode) {
  for (const std::size_t count : {12U, 48U, 256U}) {
    const GaussRule rule(count);
    for (std::size_t j = 0; j < count; ++j) {
      double integral = 0;
      for (std::size_t i = 0; i < count; ++i)
        integral += rule.integration[j * count + i] * std::exp(rule.nodes[i]);
      ASSERT_NEAR(integral, std::expm1(rule.nodes[j]), 1e-14);
    }
    EXPECT_NEAR(sum(rule.weights), 1, 1e-15);
  }
}

}  // namespace
}  // namespace sojourn
