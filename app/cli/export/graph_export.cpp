#include "app/cli/export/graph_export.h"

#include <fmt/core.h>

#include <array>
#include <map>
#include <set>

#include "app/cli/terminal.h"
#include "solver/expression/names.h"

namespace sojourn::cli {
namespace {

template <typename Visit>
void for_each_state(const TangibleGraph& graph, const Control& control, const Visit& visit) {
  constexpr std::size_t kBetweenReports = 1024;
  for (std::size_t state = 0; state < graph.size(); ++state) {
    if (state % kBetweenReports == 0) {
      control.report({"Writing", static_cast<double>(state) / static_cast<double>(graph.size())});
    }
    visit(state);
  }
}

/// Graphviz reads backslash escapes and HTML entities even between quotes.
std::string dot_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
    if (c == '&') quoted += "amp;";
  }
  return quoted + '"';
}

std::string dot_arc(const TangibleGraph& graph, std::size_t state, const GraphArc& arc) {
  const ArcLabel& label = graph.labels[arc.label];
  const TangibleGraph::EventInfo& event = graph.events[label.event];
  const bool has_rate = event.timing == Timing::Exponential;
  std::string text = event.name;
  if (has_rate) text += fmt::format(" rate {:g}", label.rate);
  if (label.probability != 1) text += fmt::format(" p {:g}", label.probability);
  return fmt::format("  {} -> {} [label={}{}];\n", state, arc.target, dot_text(text),
                     has_rate ? "" : ", style=bold");
}

void write_dot(const System& system, const TangibleGraph& graph, AtomicFile& file,
               const Control& control) {
  std::set<std::size_t> initial;
  for (const InitialState& each : graph.initial) initial.insert(each.state);
  file.write("digraph states {\n  node [shape=box, style=rounded];\n");
  for_each_state(graph, control, [&](std::size_t state) {
    file.write(fmt::format("  {} [label={}{}];\n", state,
                           dot_text(system.describe(graph.states->state(state))),
                           initial.contains(state) ? ", peripheries=2" : ""));
    for (const GraphArc& arc : graph.arcs_of(state)) file.write(dot_arc(graph, state, arc));
  });
  file.write("}\n");
}

void require_rates(const TangibleGraph& graph) {
  if (graph.concurrent_clocks == 0) return;
  std::set<EventId> clocked;
  for (const ArcLabel& label : graph.labels) {
    if (graph.events[label.event].timing != Timing::Exponential) clocked.insert(label.event);
  }
  std::vector<std::string> names;
  names.reserve(clocked.size());
  for (const EventId event : clocked) names.push_back(graph.events[event].name);
  throw ModelError(graph.events[graph.concurrent_events.front()].where,
                   fmt::format("a .mtx or .tra file holds only rates, and there is none for {}; "
                               "write the graph as .dot",
                               list_names(names)));
}

using RateRow = std::map<std::size_t, double>;

RateRow rates_from(const TangibleGraph& graph, std::size_t state) {
  RateRow rates;
  for (const GraphArc& arc : graph.arcs_of(state)) {
    const ArcLabel& label = graph.labels[arc.label];
    rates[arc.target] += label.rate * label.probability;
  }
  return rates;
}

RateRow generator_row(const TangibleGraph& graph, std::size_t state) {
  RateRow row = rates_from(graph, state);
  row.erase(state);
  double total = 0;
  for (const auto& entry : row) total += entry.second;
  if (total > 0) row[state] = -total;
  return row;
}

/// Writes the start of the header, the number of entries, and the entries, numbered from `first`.
void write_entries(const TangibleGraph& graph, RateRow (*row_of)(const TangibleGraph&, std::size_t),
                   const std::string& header, std::size_t first, AtomicFile& file,
                   const Control& control) {
  require_rates(graph);
  std::size_t entries = 0;
  for_each_state(graph, control,
                 [&](std::size_t state) { entries += row_of(graph, state).size(); });
  file.write(fmt::format("{} {}\n", header, entries));
  for_each_state(graph, control, [&](std::size_t state) {
    for (const auto& [target, rate] : row_of(graph, state)) {
      file.write(fmt::format("{} {} {}\n", state + first, target + first, rate));
    }
  });
}

void write_matrix_market(const System& /*system*/, const TangibleGraph& graph, AtomicFile& file,
                         const Control& control) {
  write_entries(graph, generator_row,
                fmt::format("%%MatrixMarket matrix coordinate real general\n"
                            "% The generator of a Markov chain: each row sums to 0.\n{0} {0}",
                            graph.size()),
                1, file, control);
}

void write_prism(const System& /*system*/, const TangibleGraph& graph, AtomicFile& file,
                 const Control& control) {
  write_entries(graph, rates_from, std::to_string(graph.size()), 0, file, control);
}

struct GraphFormat {
  std::string_view extension;
  GraphWriter write;
};

constexpr std::array<GraphFormat, 3> kGraphFormats = {{
    {".dot", write_dot},
    {".mtx", write_matrix_market},
    {".tra", write_prism},
}};

}  // namespace

GraphWriter graph_writer_for(const std::string& file) {
  std::vector<std::string> extensions;
  for (const GraphFormat& format : kGraphFormats) {
    if (same_keyword(std::filesystem::path(file).extension().string(), format.extension))
      return format.write;
    extensions.emplace_back(format.extension);
  }
  throw UsageError(
      fmt::format("cannot tell the format of `{}`; a graph is written to files ending in {}", file,
                  list_names(extensions)));
}

}  // namespace sojourn::cli
