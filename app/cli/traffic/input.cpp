#include "app/cli/traffic/input.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/request.h"
#include "app/cli/terminal.h"
#include "importers/text/encoding.h"
#include "solver/expression/names.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/traffic/fit_text.h"

namespace sojourn::cli::tracing {
namespace {

constexpr double kMostStatesRead = 1000;

traffic::Source source_in(const Json& document, const std::string& file) {
  const auto sizes = document.value("sizes", traffic::Vector{1});
  const bool has_lengths = document.value("has_lengths", sizes != traffic::Vector{1});
  if (document.contains("distribution") && sizes.size() == 1) {
    const Distribution gap =
        traffic::parse_distribution(file, document["distribution"].get<std::string>());
    if (count_phases(gap).value_or(INFINITY) > kMostStatesRead)
      throw ModelError(
          {file}, fmt::format("the distribution must have at most {} phases", kMostStatesRead));
    return traffic::renewal_source(gap, has_lengths ? std::optional(sizes[0]) : std::nullopt);
  }
  traffic::Bmap bmap{document.at("initial").get<traffic::Vector>(), sizes, {}};
  if (static_cast<double>(bmap.states()) > kMostStatesRead)
    throw ModelError({file}, fmt::format("a fit may have at most {} states", kMostStatesRead));
  for (const Json& matrix : document.at("D")) {
    traffic::Vector& entries = bmap.d.emplace_back();
    for (const Json& row : matrix) {
      if (row.size() != bmap.states())
        throw ModelError(
            {file}, fmt::format("each row must have {} entries, as `initial` has", bmap.states()));
      for (const Json& entry : row) entries.push_back(entry.get<double>());
    }
  }
  return {std::move(bmap), std::nullopt, has_lengths};
}

}  // namespace

std::vector<Flag> trace_flags(Arguments& arguments, TraceFlags& into, bool needs_trace) {
  return {{"TRACE", "", "Text, CSV, pcap or pcapng, also zipped", &arguments.model, needs_trace},
          {"--json", "", "Print one JSON document", &arguments.json},
          {"--times", "gaps|timestamps", "What the times are (default: as they look)", &into.times},
          {"--unit", "s|ms|us|ns|min|h", "Of the times (default: as the file says, else s)",
           &into.unit},
          {"--time-column", "N|HEADING", "Which column has the times", &into.time_column},
          {"--length-column", "N|HEADING|none", "Which has the lengths", &into.length_column},
          {"--decimal", "point|comma", "The decimal mark", &into.decimal},
          {"--member", "NAME", "Which file of a zip archive", &into.member}};
}

LoadedTrace load_trace(Call& call, const TraceFlags& flags) {
  TraceOptions options;
  if (flags.times)
    options.times =
        static_cast<TimeReading>(choice("--times", *flags.times, {"gaps", "timestamps"}));
  if (flags.unit && !(options.unit = time_unit(*flags.unit)))
    throw UsageError(fmt::format("--unit is s, ms, us, ns, min or h, not `{}`", *flags.unit));
  if (flags.decimal)
    options.decimal_mark = choice("--decimal", *flags.decimal, {"point", "comma"}) == 0 ? '.' : ',';
  options.time_column = flags.time_column;
  options.length_column = flags.length_column;
  options.member = flags.member;
  ProgressLine line(call.console);
  options.poll = [control = line.control()] { control.report({"Reading the trace", {}}); };
  LoadedTrace loaded = sojourn::load_trace(call.arguments.model, options);
  for (const std::string& warning : loaded.warnings) warn(call, warning);
  return loaded;
}

std::string reading_line(const LoadedTrace& loaded) {
  return fmt::format("Read {}: {}.\n", counted(loaded.trace.packets(), "packet"),
                     printable(loaded.reading));
}

std::size_t choice(std::string_view flag, const std::string& word,
                   const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end())
    throw UsageError(
        fmt::format("{} cannot be `{}`; there are {}", flag, word, list_names(choices)));
  return static_cast<std::size_t>(found - choices.begin());
}

double positive_number(std::string_view flag, std::string_view text) {
  const double value = number(flag, text);
  if (!(value > 0)) throw UsageError(fmt::format("{} must be positive, not {}", flag, text));
  return value;
}

std::uint64_t seed_of(const Arguments& arguments) {
  return count("--seed", arguments.seed.value_or("1"), 0, UINT64_MAX);
}

traffic::Source load_source(const std::string& file) {
  constexpr int kDeepest = 16;
  const std::string text = decode_text(read_file(file), file);
  traffic::Source source;
  try {
    const auto refuse_depth = [&](int depth, Json::parse_event_t, const Json&) {
      if (depth > kDeepest) throw ModelError({file}, "this is not a fit: it is nested too deeply");
      return true;
    };
    source = source_in(Json::parse(text, refuse_depth), file);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw ModelError({file},
                     fmt::format("this is not a fit as `sojourn fit --json` prints it: {:.200}",
                                 cause.substr(cause.find(']') + 2)));
  } catch (const UsageError& error) {
    throw ModelError({}, error.what());
  }
  if (const std::string fault = source.bmap.fault(); !fault.empty())
    throw ModelError({file}, fault);
  source.bmap.close_rows();
  return source;
}

void print_json(Call& call, Json document) {
  document["warnings"] = call.warnings;
  call.console.out << text_of(document);
}

}  // namespace sojourn::cli::tracing
