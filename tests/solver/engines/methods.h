#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>
#include <vector>

#include "solver/engines/ctmc/steady.h"
#include "solver/engines/ctmc/transient.h"
#include "solver/engines/gssmc/collocation.h"
#include "solver/engines/gssmc/gssmc.h"
#include "solver/engines/gssmc/refinement.h"
#include "solver/engines/mrgp/regenerative.h"
#include "solver/engines/numerical.h"
#include "tests/support/models.h"

namespace sojourn::test {

struct Method {
  std::string name;
  NumericalMethods methods;
};

/// A model, ready for any engine or any one method of an engine.
class Subject {
 public:
  explicit Subject(Model model, const Settings& settings = {})
      : model_(std::move(model)), system_(compile_system(model_, settings)), measures_(*system_) {}
  explicit Subject(const std::string& text) : Subject(model_of(text)) {}

  const TangibleGraph& graph() {
    if (!graph_) graph_ = explore(*system_, {100'000, start});
    return *graph_;
  }
  Solution solve(const std::vector<double>& times = {}) { return sojourn::solve(problem(times)); }
  Solution solve(const Method& method, const std::vector<double>& times = {}) {
    return solve_numerically(problem(times), method.methods);
  }

  /// Every method that applies in steady state.
  std::vector<Method> steady_methods() {
    std::vector<Method> all;
    const auto add = [&](const char* name, const SteadyMethod& steady) {
      all.push_back({name, {steady, {}}});
    };
    const int clocks = graph().concurrent_clocks;
    if (clocks == 0) {
      add("GTH", ctmc_steady);
      add("multilevel", [](const Task& task) { return solve_ctmc_steady(task, 0); });
    }
    if (clocks <= 1) {
      add("embedded GTH",
          [](const Task& task) { return solve_regenerative(task, EmbeddedMethod::Elimination); });
      add("embedded GMRES",
          [](const Task& task) { return solve_regenerative(task, EmbeddedMethod::Iteration); });
    }
    if (sort_clock_pairs(graph(), {})) {
      add("collocation", [](const Task& task) {
        const auto pairs = sort_clock_pairs(task.graph, {});
        return pairs ? collocation_steady(*pairs, task) : gssmc_steady(task);
      });
    }
    if (clocks > 0) {
      add("lattice", [](const Task& task) {
        return task.graph.concurrent_clocks > 0 ? solve_on_lattices(task, {}) : ctmc_steady(task);
      });
    }
    return all;
  }

  /// Every method that applies at given times.
  std::vector<Method> transient_methods() {
    const Method usual{"gssmc", {gssmc_steady, gssmc_transient}};
    if (graph().concurrent_clocks == 1)
      return {usual, {"lattice", {gssmc_steady, solve_on_lattices}}};
    if (graph().concurrent_clocks > 1) return {usual};
    const auto by = [](const char* name, TransientMethod method) {
      return Method{name, {ctmc_steady, [method](const Task& task, std::span<const double> times) {
                             return ctmc_transient(task, times, method);
                           }}};
    };
    return {by("uniformization", TransientMethod::Uniformization),
            by("squaring", TransientMethod::Squaring), by("implicit", TransientMethod::Implicit)};
  }

  SolveOptions options;
  std::vector<Start> start;
  Control control;

 private:
  Problem problem(const std::vector<double>& times) {
    return {*system_, measures_, [this]() -> const TangibleGraph& { return graph(); }, start, times,
            options,  control};
  }

  Model model_;
  std::unique_ptr<System> system_;
  Measures measures_;
  std::optional<TangibleGraph> graph_;
};

/// Converged, and within the stated error of values that are known to a relative `known_to`.
inline void expect_exact(const std::vector<Estimate>& found, const std::vector<double>& exact,
                         double known_to = 1e-14) {
  ASSERT_EQ(found.size(), exact.size());
  for (std::size_t i = 0; i < exact.size(); ++i) {
    EXPECT_THAT(found[i].status,
                testing::AnyOf(Estimate::Status::Converged, Estimate::Status::BelowFloor))
        << "measure " << i << ": " << found[i].value << " +- " << found[i].error;
    EXPECT_NEAR(found[i].value, exact[i], found[i].error + known_to * std::abs(exact[i]))
        << "measure " << i;
  }
}

/// As expect_exact(), for every steady-state method that applies.
inline void expect_steady(Subject&& subject, const std::vector<double>& exact,
                          double known_to = 1e-14) {
  for (const Method& method : subject.steady_methods()) {
    SCOPED_TRACE(method.name);
    expect_exact(subject.solve(method).estimates.front(), exact, known_to);
  }
}

}  // namespace sojourn::test
