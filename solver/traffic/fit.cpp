#include "solver/traffic/fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "solver/expression/diagnostic.h"
#include "solver/numerics/fitting/hyper_erlang.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/statespace/parallel.h"
#include "solver/traffic/bmap_fit.h"
#include "solver/traffic/expectation.h"

namespace sojourn::traffic {
namespace {

std::optional<double> mean_length(const Trace& trace) {
  if (trace.lengths.empty()) return std::nullopt;
  return std::reduce(trace.lengths.begin(), trace.lengths.end()) /
         static_cast<double>(trace.lengths.size());
}

Fit fit_mixture(const Trace& trace, const FitRequest& request, const Control& control,
                const FitWatcher& watcher) {
  const bool is_hyperexp = request.kind == FitKind::Hyperexp;
  const HyperErlangFit found =
      fit_hyper_erlang(trace.gaps, {}, {request.order, is_hyperexp, request.iterations}, control);
  const auto count = static_cast<double>(trace.gaps.size());
  Fit fit;
  fit.order = request.order;
  fit.source = renewal_source(found.distribution, mean_length(trace));
  fit.likelihood = {found.log_likelihood,
                    std::numeric_limits<double>::epsilon() * static_cast<double>(request.order) *
                        (8 * count + 4 * std::abs(found.log_likelihood)),
                    found.remaining_gain, found.distribution.parameters.size() - 1};
  fit.iterations = found.iterations;
  fit.starts = found.shapes_tried;
  fit.history = found.history;
  for (std::size_t i = 0; i < fit.history.size() && watcher; ++i)
    watcher({false, 0, i + 1, fit.history[i] / count});
  if (!found.converged)
    fit.shortfall = fmt::format("the limit of {} iterations was reached", request.iterations);
  return fit;
}

Fit fit_long_tail(const Trace& trace, const FitRequest& request) {
  Fit fit;
  fit.order = request.order;
  fit.law = request.law
                ? *request.law
                : likeliest_law(request.kind == FitKind::ParetoTail ? Distribution::Family::Pareto
                                                                    : Distribution::Family::Weibull,
                                trace.gaps);
  TailFitOptions options = request.tail;
  options.phases = request.order;
  fit.tail = fit_tail(*fit.law, options);
  fit.source = renewal_source(fit.tail->distribution, mean_length(trace));
  if (fit.law->family == Distribution::Family::Pareto && fit.law->parameters[0] <= 1) {
    fit.warnings.push_back(
        fmt::format("{} has no mean, so the fit's mean depends on where its range ends",
                    spell_distribution(*fit.law, 4)));
  }
  return fit;
}

void check(const Trace& trace, const FitRequest& request) {
  if (request.order < 1 || request.order > most_order(request.kind)) {
    if (request.kind != FitKind::Poisson)
      throw UsageError(fmt::format("the order must be from 1 to {}", most_order(request.kind)));
  }
  if (request.batches < 1 || request.batches > kMaxClasses)
    throw UsageError(fmt::format("there must be from 1 to {} sizes", kMaxClasses));
  if (request.iterations < 1) throw UsageError("there must be at least one iteration");
  if (!(request.time_limit > 0)) throw UsageError("the time limit must be positive");
  if (request.law && request.kind >= FitKind::WeibullTail) return;
  if (std::ranges::none_of(trace.gaps, [](double gap) { return gap > 0; }))
    throw UsageError("no time passes in the trace, so there is nothing to fit");
}

void add_doubts(const Trace& trace, Fit& fit) {
  if (trace.gaps.empty()) return;
  const auto count = static_cast<double>(trace.gaps.size());
  const double rate = count / std::reduce(trace.gaps.begin(), trace.gaps.end());
  const double fitted = long_run_of(fit.source.bmap).packet_rate;
  if (!(std::abs(fitted / rate - 1) < 0.1)) {
    fit.warnings.push_back(fmt::format(
        "in the long run the fit brings {:.4g} packets a second, and the trace {:.4g}; {}", fitted,
        rate,
        fit.tail ? "this family does not suit the gaps"
                 : "the trace may be short or not stationary"));
  }
  if (fit.likelihood && count < 10.0 * static_cast<double>(fit.likelihood->parameters)) {
    fit.warnings.push_back(fmt::format("{} gaps are few for {} parameters", trace.gaps.size(),
                                       fit.likelihood->parameters));
  }
  if (fit.likelihood && fit.order > 1 && std::ranges::count(trace.gaps, 0) > 0) {
    fit.warnings.emplace_back(
        "gaps of 0 have no greatest likelihood, so the rates were kept within the clock's "
        "resolution");
  }
}

}  // namespace

std::size_t most_order(FitKind kind) {
  constexpr std::size_t kMostShapes = 200;
  if (kind == FitKind::Poisson) return 1;
  return kind == FitKind::HyperErlang ? kMostShapes : kMaxStates;
}

std::string Fit::title() const {
  constexpr std::array kNames = {
      "BMAP",         "MAP",        "MMPP", "Poisson process", "Hyper-Erlang", "Hyperexponential",
      "Weibull tail", "Pareto tail"};
  const auto counted = [](std::size_t count, const char* noun) {
    return fmt::format(", {} {}{}", count, noun, count == 1 ? "" : "s");
  };
  std::string text = kNames.at(static_cast<std::size_t>(kind));
  if (kind != FitKind::Poisson) text += counted(order, source.gap ? "phase" : "state");
  if (kind == FitKind::Bmap) text += counted(source.bmap.sizes.size(), "size");
  return text;
}

Fit fit_trace(const Trace& trace, const FitRequest& request, const Control& control,
              const FitWatcher& watcher) {
  check(trace, request);
  const ThreadLimit limit(request.threads);
  Fit fit = [&] {
    if (request.kind <= FitKind::Poisson) return fit_bmap(trace, request, control, watcher);
    if (request.kind <= FitKind::Hyperexp) return fit_mixture(trace, request, control, watcher);
    return fit_long_tail(trace, request);
  }();
  fit.kind = request.kind;
  if (fit.likelihood) {
    fit.likelihood->bic = static_cast<double>(fit.likelihood->parameters) *
                              std::log(static_cast<double>(trace.gaps.size())) -
                          2 * fit.likelihood->value;
  }
  add_doubts(trace, fit);
  return fit;
}

std::size_t best_by_bic(const std::vector<Fit>& fits) {
  const auto bic = [](const Fit& fit) { return fit.likelihood ? fit.likelihood->bic : INFINITY; };
  return static_cast<std::size_t>(std::ranges::min_element(fits, {}, bic) - fits.begin());
}

}  // namespace sojourn::traffic
