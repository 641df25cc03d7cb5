#include "app/json/fit_json.h"

#include "app/json/json.h"
#include "solver/numerics/fitting/phase_type.h"

namespace sojourn::json {
namespace {

using traffic::Fit;

/// Past this, the matrices of a distribution's phases are left out of its JSON.
constexpr std::size_t kMostStatesShown = 64;

Json likelihood_json(const Fit& fit, std::size_t gaps) {
  Json object{{"model", fit.title()}, {"order", fit.order}};
  if (!fit.likelihood) return object;
  object["log_likelihood"] = fit.likelihood->value;
  object["log_likelihood_error"] = fit.likelihood->error;
  object["log_likelihood_per_sample"] = fit.likelihood->value / static_cast<double>(gaps);
  object["parameters"] = fit.likelihood->parameters;
  object["bic"] = fit.likelihood->bic;
  object["iterations"] = fit.iterations;
  object["converged"] = fit.shortfall.empty();
  object["remaining_gain"] = fit.likelihood->remaining_gain;
  return object;
}

}  // namespace

Json trace_json(const LoadedTrace& loaded) {
  return {{"format", loaded.format},
          {"times", loaded.times == TimeReading::Gaps ? "gaps" : "timestamps"},
          {"unit", given(loaded.unit)},
          {"reading", loaded.reading},
          {"packets", loaded.trace.packets()},
          {"gaps", loaded.trace.gaps.size()},
          {"has_lengths", !loaded.trace.lengths.empty()},
          {"zero_gaps", loaded.zero_gaps},
          {"out_of_order", loaded.out_of_order}};
}

void add_source(const traffic::Source& source, Json& document) {
  const traffic::Bmap& bmap = source.bmap;
  if (source.gap) document["distribution"] = spell_distribution(*source.gap);
  document["has_lengths"] = source.has_lengths;
  for (const double size : bmap.sizes) document["sizes"].push_back(given(size));
  if (bmap.states() > kMostStatesShown) return;
  document["initial"] = bmap.initial;
  const auto n = static_cast<std::ptrdiff_t>(bmap.states());
  for (const traffic::Vector& matrix : bmap.d) {
    Json rows;
    for (auto row = matrix.begin(); row != matrix.end(); row += n)
      rows.push_back(traffic::Vector(row, row + n));
    document["D"].push_back(std::move(rows));
  }
}

Json fits_json(const std::vector<Fit>& fits, const Fit& best, const LoadedTrace* loaded) {
  const std::size_t gaps = loaded != nullptr ? loaded->trace.gaps.size() : 0;
  Json document = likelihood_json(best, gaps);
  add_source(best.source, document);
  if (best.source.has_lengths && !best.size_limits.empty())
    document["size_limits"] = best.size_limits;
  if (const std::optional<Distribution>& gap = best.source.gap) {
    const std::vector<double>& p = gap->parameters;
    const bool is_led = gap->family == Distribution::Family::ErlangHyperexp;
    const std::size_t stride = gap->family == Distribution::Family::HyperErlang ? 3 : 2;
    if (is_led) document["erlang"] = {{"shape", given(p[0])}, {"rate", p[1]}};
    for (std::size_t i = is_led ? 2 : 0; i < p.size(); i += stride) {
      document["weights"].push_back(p[i]);
      document["shapes"].push_back(given(stride == 3 ? p[i + 1] : 1));
      document["rates"].push_back(p[i + stride - 1]);
    }
  }
  if (best.tail) {
    document["tail"] = {{"of", spell_distribution(*best.law)},
                        {"from", best.tail->from},
                        {"to", best.tail->to},
                        {"ratio", best.tail->ratio},
                        {"error", best.tail->tail_error}};
  } else {
    document["starts"] = best.starts;
    document["history"] = best.history;
  }
  const traffic::LongRun run = traffic::long_run_of(best.source.bmap);
  document["long_run"] = {{"packet_rate", run.packet_rate},
                          {"data_rate", run.data_rate},
                          {"scv", run.scv},
                          {"correlation", run.correlation}};
  for (std::size_t i = 0; i < fits.size() && fits.size() > 1; ++i)
    document["orders"].push_back(likelihood_json(fits[i], gaps));
  if (loaded != nullptr) document["trace"] = trace_json(*loaded);
  return document;
}

std::string fit_file(const Fit& fit, const LoadedTrace& loaded) {
  return text_of(fits_json({fit}, fit, &loaded));
}

}  // namespace sojourn::json
