#include "solver/study/graph_export.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "solver/expression/names.h"
#include "solver/study/csv.h"

namespace sojourn {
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
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ' || c == 0x7F) {
      quoted += '?';
      continue;
    }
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

void write_dot(const System& system, const TangibleGraph& graph, const TextSink& sink,
               const Control& control) {
  std::set<std::size_t> initial;
  for (const InitialState& each : graph.initial) initial.insert(each.state);
  sink("digraph states {\n  node [shape=box, style=rounded];\n");
  for_each_state(graph, control, [&](std::size_t state) {
    sink(fmt::format("  {} [label={}{}];\n", state,
                     dot_text(system.describe(graph.states->state(state))),
                     initial.contains(state) ? ", peripheries=2" : ""));
    for (const GraphArc& arc : graph.arcs_of(state)) sink(dot_arc(graph, state, arc));
  });
  sink("}\n");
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
                   const std::string& header, std::size_t first, const TextSink& sink,
                   const Control& control) {
  require_rates(graph);
  std::size_t entries = 0;
  for_each_state(graph, control,
                 [&](std::size_t state) { entries += row_of(graph, state).size(); });
  sink(fmt::format("{} {}\n", header, entries));
  for_each_state(graph, control, [&](std::size_t state) {
    for (const auto& [target, rate] : row_of(graph, state)) {
      sink(fmt::format("{} {} {}\n", state + first, target + first, rate));
    }
  });
}

void write_matrix_market(const System& /*system*/, const TangibleGraph& graph, const TextSink& sink,
                         const Control& control) {
  write_entries(graph, generator_row,
                fmt::format("%%MatrixMarket matrix coordinate real general\n"
                            "% The generator of a Markov chain: each row sums to 0.\n{0} {0}",
                            graph.size()),
                1, sink, control);
}

void write_prism(const System& /*system*/, const TangibleGraph& graph, const TextSink& sink,
                 const Control& control) {
  write_entries(graph, rates_from, std::to_string(graph.size()), 0, sink, control);
}

/// PRISM's variables are plain identifiers.
std::string prism_variables(const System& system) {
  std::set<std::string> taken;
  std::string list;
  for (std::string name : system.slot_names()) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return c >= 0x80 || std::isalnum(c) == 0; }, '_');
    if (name.empty() || name.front() <= '9') name.insert(0, "_");
    while (!taken.insert(name).second) name += '_';
    list += (list.empty() ? "" : ",") + name;
  }
  return list;
}

std::string joined(StateView state) {
  std::string list;
  for (const std::int32_t value : state) list += (list.empty() ? "" : ",") + std::to_string(value);
  return list;
}

void write_prism_states(const System& system, const TangibleGraph& graph, const TextSink& sink,
                        const Control& control) {
  sink("(" + prism_variables(system) + ")\n");
  for_each_state(graph, control, [&](std::size_t state) {
    sink(fmt::format("{}:({})\n", state, joined(graph.states->state(state))));
  });
}

void write_prism_labels(const System& /*system*/, const TangibleGraph& graph, const TextSink& sink,
                        const Control& control) {
  std::set<std::size_t> initial;
  for (const InitialState& each : graph.initial) initial.insert(each.state);
  sink("0=\"init\" 1=\"deadlock\"\n");
  for_each_state(graph, control, [&](std::size_t state) {
    const bool is_dead = graph.arcs_of(state).empty();
    if (!is_dead && !initial.contains(state)) return;
    sink(fmt::format("{}:{}{}\n", state, initial.contains(state) ? " 0" : "", is_dead ? " 1" : ""));
  });
}

constexpr std::array<GraphFormat, 5> kGraphFormats = {{
    {".dot", write_dot},
    {".mtx", write_matrix_market},
    {".tra", write_prism},
    {".sta", write_prism_states},
    {".lab", write_prism_labels},
}};

}  // namespace

std::span<const GraphFormat> graph_formats_for(std::string_view extension) {
  for (std::size_t i = 0; i < kGraphFormats.size(); ++i) {
    if (!same_keyword(extension, kGraphFormats[i].extension)) continue;
    return std::span(kGraphFormats).subspan(i, kGraphFormats[i].write == write_prism ? 3 : 1);
  }
  return {};
}

Analysis solve_states(Model model, Request request, const Control& control) {
  if (request.solve.engine == "sim") {
    throw UsageError("simulation gives no state probabilities; choose a numerical engine");
  }
  request.keep_states = true;
  // A BALANCE may need the measures.
  if (model.balances.empty()) model.measures.clear();
  Analysis analysis = analyse(model, request, control);
  if (!analysis.graph) {
    throw ModelError({model.source.file},
                     "there are no state probabilities, since the model can only be simulated");
  }
  return analysis;
}

void write_state_probabilities(const System& system, const Analysis& analysis, const TextSink& sink,
                               const Control& control) {
  // The slots of a diagram are codes, which mean nothing to its author.
  const bool is_net = !system.scope().model().chart;
  const bool has_times = analysis.results.front().time.has_value();
  std::string header = has_times ? "time,state" : "state";
  for (const std::string& name :
       is_net ? system.slot_names() : std::vector<std::string>{"configuration"}) {
    header += "," + csv_text(name);
  }
  sink(header + ",probability,error\n");
  const TangibleGraph& graph = *analysis.graph;
  for (const Result& result : analysis.results) {
    const std::string time = result.time ? fmt::format("{},", *result.time) : "";
    for_each_state(graph, control, [&](std::size_t id) {
      const std::vector<std::int32_t> state = graph.states->state(id);
      const std::string cells = is_net ? joined(state) : csv_text(system.describe(state));
      const Estimate& estimate = result.state_probabilities.at(id);
      sink(fmt::format("{}{}{}{},{},{:.2g}\n", time, id, cells.empty() ? "" : ",", cells,
                       estimate.value, estimate.error));
    });
  }
}

}  // namespace sojourn
