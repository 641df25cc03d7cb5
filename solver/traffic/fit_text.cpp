#include "solver/traffic/fit_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solver/model/distribution_program.h"
#include "solver/numerics/fitting/phase_type.h"

namespace sojourn::traffic {
namespace {

std::string spell_row(const double* first, std::size_t count, double negligible) {
  std::string text;
  for (const double value : std::span(first, count))
    text += fmt::format("{:>12.6g}", std::abs(value) < negligible ? 0 : value);
  return text + '\n';
}

std::string spell_matrices(const Fit& fit) {
  const Bmap& bmap = fit.source.bmap;
  const std::size_t n = bmap.states();
  std::string text = "\nInitial probabilities\n" + spell_row(bmap.initial.data(), n, 1e-9);
  for (std::size_t m = 0; m < bmap.d.size(); ++m) {
    text += fmt::format("D{}", m);
    if (m > 0 && fit.source.has_lengths) {
      text += fmt::format(": packets of {:.6g} bytes, for lengths up to {:.6g}", bmap.sizes[m - 1],
                          fit.size_limits[m - 1]);
    }
    text += '\n';
    for (std::size_t i = 0; i < n; ++i)
      text += spell_row(&bmap.d[m][i * n], n, -1e-9 * bmap.at(0, i, i));
  }
  return text;
}

}  // namespace

std::string spell_likelihood(double value, const Likelihood& likelihood) {
  const double decimals = std::clamp(-std::ceil(std::log10(2 * likelihood.error)), 0.0, 3.0);
  return fmt::format("{:.{}f}", value, static_cast<int>(decimals));
}

std::string spell_fit(const Fit& fit) {
  std::string text = fit.title() + '\n';
  const auto add = [&](const char* name, const std::string& value) {
    text += fmt::format("  {:<18}{}\n", name, value);
  };
  if (const std::optional<Likelihood>& likelihood = fit.likelihood) {
    add("Log-likelihood", spell_likelihood(likelihood->value, *likelihood));
    add("BIC",
        fmt::format("{}, with {} parameter{}", spell_likelihood(likelihood->bic, *likelihood),
                    likelihood->parameters, likelihood->parameters == 1 ? "" : "s"));
    add("Iterations",
        fmt::format("{}, from the best of {}; {} {:.1g}", fit.iterations, fit.starts,
                    fit.shortfall.empty() ? "settled to about" : "NOT settled, still gaining about",
                    likelihood->remaining_gain));
  }
  if (fit.tail) {
    add("Fitted to", spell_distribution(*fit.law, 6));
    add("Points", fmt::format("{:.4g} to {:.4g}, ratio {:.4g}", fit.tail->from, fit.tail->to,
                              fit.tail->ratio));
    add("Tail off by", fmt::format("up to {:.2g}%", 100 * fit.tail->tail_error));
  }
  const LongRun run = long_run_of(fit.source.bmap);
  add("Packets a second", fmt::format("{:.6g}", run.packet_rate));
  if (fit.source.has_lengths) add("Bytes a second", fmt::format("{:.6g}", run.data_rate));
  add("Gaps", fmt::format("squared variation {:.4g}, correlation {:.4f}", run.scv,
                          std::abs(run.correlation) < 5e-5 ? 0 : run.correlation));
  return text + (fit.source.gap ? fmt::format("\n{}\n", spell_distribution(*fit.source.gap, 8))
                                : spell_matrices(fit));
}

std::vector<std::vector<std::string>> comparison_rows(const std::vector<Fit>& fits) {
  std::vector<std::vector<std::string>> rows{{"Model", "Log-likelihood", "Parameters", "BIC", ""}};
  for (const Fit& fit : fits) {
    const Likelihood& likelihood = fit.likelihood.value();
    rows.push_back({fit.title(), spell_likelihood(likelihood.value, likelihood),
                    std::to_string(likelihood.parameters),
                    spell_likelihood(likelihood.bic, likelihood), ""});
  }
  rows.at(1 + best_by_bic(fits)).back() = "best";
  return rows;
}

std::string as_sentence(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] -= 'a' - 'A';
  return text + '.';
}

std::vector<std::size_t> parse_orders(std::string_view text, FitKind kind) {
  std::string rest(text);
  std::erase(rest, ' ');
  std::vector<std::size_t> orders;
  const char* end = rest.data() + rest.size();
  for (const char* at = rest.data(); at <= end; ++at) {
    std::size_t first = 0;
    at = std::from_chars(at, end, first).ptr;
    std::size_t last = *at == ':' ? 0 : first;
    if (*at == ':') at = std::from_chars(at + 1, end, last).ptr;
    if (first < 1 || last < first || last > most_order(kind) || (at != end && *at != ',')) {
      throw UsageError(fmt::format(
          "the {} must be a number from 1 to {}, a range such as 2:5, or a list; not `{}`",
          kind <= FitKind::Poisson ? "states" : "phases", most_order(kind), text));
    }
    while (first <= last) orders.push_back(first++);
  }
  if (orders.size() > 1 && kind >= FitKind::WeibullTail)
    throw UsageError(
        "a tail has no likelihood by which to compare orders; give one number of phases");
  return orders;
}

Distribution parse_distribution(std::string_view what, const std::string& text) {
  try {
    const Model empty;
    Distribution distribution = DistributionProgram(Formula(text), Scope(empty, {}, {}))({});
    if (const std::string fault = distribution.fault(); !fault.empty()) throw ModelError({}, fault);
    return distribution;
  } catch (const ModelError& error) {
    throw UsageError(fmt::format("{}: {}", what, error.diagnostics().front().message));
  }
}

}  // namespace sojourn::traffic
