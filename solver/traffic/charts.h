#pragma once

#include <string>
#include <vector>

#include "solver/study/figure.h"
#include "solver/traffic/fit.h"
#include "solver/traffic/statistics.h"

namespace sojourn::traffic {

struct DescriptionOptions {
  Vector windows;               ///< See describe().
  Vector loads{0.3, 0.6, 0.9};  ///< Of the server that the trace feeds.
  Vector rates;                 ///< Of further servers.
  bool only_queues = false;
  double overflow = 1e-6;  ///< For the effective bandwidth.
  std::uint64_t seed = 1;  ///< Of a model's synthetic trace.
};

/// A trace, or a model as a synthetic trace shows it.
struct Description {
  std::string label;
  bool has_lengths = false;
  Statistics statistics;
  std::vector<Backlog> backlogs;
  std::optional<LongRun> long_run;  ///< Of a model, like the bandwidth.
  Course bandwidth;
};

Description describe_trace(const Trace& trace, const DescriptionOptions& options,
                           const Control& control = {});

/// A model on the time scales and at the servers with which the trace was described.
Description describe_model(const Source& source, const Trace& trace, const Description& measured,
                           const DescriptionOptions& options, const Control& control = {});

/// The plots on one topic.
struct Chart {
  std::string name;  ///< Such as "autocorrelation".
  std::string title;
  std::vector<Figure> figures;
};

/// The descriptions side by side; the first is the trace's. Topics without data are left out.
std::vector<Chart> charts_of(const std::vector<Description>& all);

/// BIC by order, with a figure for each kind of fit that has several orders.
Chart bic_chart(const std::vector<Fit>& fits);

/// The single numbers, with a column for each description after the one that names them.
std::vector<std::vector<std::string>> summary_rows(const std::vector<Description>& all);

}  // namespace sojourn::traffic
