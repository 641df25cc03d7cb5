#include "app/cli/traffic/commands.h"

#include <fmt/core.h>

#include <ostream>

#include "app/cli/picture.h"
#include "app/cli/request.h"
#include "app/cli/terminal.h"
#include "app/cli/traffic/input.h"
#include "solver/traffic/charts.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/generate.h"

namespace sojourn::cli::tracing {
namespace {

using traffic::Description;
using traffic::Measured;
using Texts = std::vector<std::string>;

struct DescribeFlags {
  TraceFlags trace;
  Text model;
  Texts scales;
  Texts loads;
  Texts rates;
  Texts services;
  Text overflow;
  Texts charts;
  Text plot;
};

struct GenerateFlags {
  Text packets;
  Text sources;
  Text on;
  Text off;
  Text rate;
  Text length;
};

Json measured_json(const Measured& measured) {
  return {{"value", measured.value}, {"error", measured.error}};
}

Json course_json(const traffic::Course& course) {
  traffic::Vector values;
  traffic::Vector errors;
  for (const Measured& y : course.y) {
    values.push_back(y.value);
    errors.push_back(y.error);
  }
  return {{"x", course.x}, {"y", values}, {"error", errors}};
}

Json backlogs_json(const Description& one) {
  Json list = Json::array();
  for (const traffic::Backlog& backlog : one.backlogs) {
    list.push_back({{"load", backlog.load},
                    {"service_rate", backlog.service_rate},
                    {"unit", one.has_lengths ? "bytes" : "packets"},
                    {"mean", measured_json(backlog.mean)},
                    {"mean_wait", measured_json(backlog.mean_wait)},
                    {"largest", backlog.largest},
                    {"tail", course_json(backlog.tail)}});
  }
  return list;
}

Json statistics_json(const Description& one) {
  using traffic::Statistics;
  const Statistics& statistics = one.statistics;
  Json object{{"packets", statistics.packets}, {"duration", statistics.duration}};
  for (const auto& [key, which] : {std::pair{"packet_rate", &Statistics::packet_rate},
                                   {"data_rate", &Statistics::data_rate},
                                   {"mean_gap", &Statistics::mean_gap},
                                   {"scv", &Statistics::scv},
                                   {"correlation", &Statistics::correlation},
                                   {"mean_length", &Statistics::mean_length},
                                   {"hurst_rs", &Statistics::hurst_by_range},
                                   {"hurst_variance_time", &Statistics::hurst_by_variance}}) {
    object[key] = measured_json(statistics.*which);
  }
  object["scales"] = Json::array();
  for (const traffic::RateAtScale& scale : statistics.scales) {
    object["scales"].push_back({{"window", scale.window},
                                {"mean", measured_json(scale.mean)},
                                {"deviation", measured_json(scale.deviation)},
                                {"skewness", measured_json(scale.skewness)},
                                {"kurtosis", measured_json(scale.kurtosis)},
                                {"path", course_json(scale.path)["y"]}});
  }
  for (const auto& [key, which] : {std::pair{"lengths", &Statistics::lengths},
                                   {"tail", &Statistics::tail},
                                   {"autocorrelation", &Statistics::autocorrelation},
                                   {"idi", &Statistics::idi},
                                   {"idc", &Statistics::idc},
                                   {"peakedness", &Statistics::peakedness},
                                   {"rescaled_range", &Statistics::rescaled_range},
                                   {"variance_time", &Statistics::variance_time}}) {
    object[key] = course_json(statistics.*which);
  }
  object["queues"] = backlogs_json(one);
  if (one.long_run) object["effective_bandwidth"] = course_json(one.bandwidth);
  return object;
}

std::string backlog_text(const std::vector<Description>& all) {
  std::string text;
  const char* unit = all.front().has_lengths ? "bytes" : "packets";
  for (std::size_t k = 0; k < all.front().backlogs.size(); ++k) {
    const traffic::Backlog& first = all.front().backlogs[k];
    std::vector<Texts> rows{
        {""}, {fmt::format("Mean backlog ({})", unit)}, {"Mean wait (s)"}, {"Largest backlog"}};
    for (const Description& one : all) {
      rows[0].push_back(one.label);
      rows[1].push_back(spell_measured(one.backlogs[k].mean));
      rows[2].push_back(spell_measured(one.backlogs[k].mean_wait));
      rows[3].push_back(fmt::format("{:.0f}", one.backlogs[k].largest));
    }
    for (std::size_t i = 0; i < first.tail.x.size(); ++i) {
      const double level = first.tail.x[i];
      if (level > 0 && std::exp2(std::round(std::log2(level))) != level) continue;
      rows.push_back({fmt::format("P(backlog > {})", level)});
      for (const Description& one : all) {
        const std::vector<Measured>& tail = one.backlogs[k].tail.y;
        rows.back().push_back(i < tail.size() && tail[i].value > 0 ? spell_measured(tail[i])
                                                                   : "not seen");
      }
    }
    text +=
        fmt::format("\nA server of {:.6g} {} a second, at load {:.4g}, as arrivals find it:\n{}",
                    first.service_rate, unit, first.load, aligned(rows));
  }
  return text;
}

std::string statistics_text(const std::vector<Description>& all, double overflow) {
  std::vector<Texts> rows = traffic::summary_rows(all);
  if (all.size() > 1) rows.insert(rows.begin(), {"", all[0].label, all[1].label});
  std::string text =
      '\n' + aligned(rows) + "\n± is a standard error, from eight parts of the trace.\n";
  if (all.size() == 1) return text;
  const traffic::Course& bandwidth = all[1].bandwidth;
  rows = {{"Buffer", "Rate"}};
  for (std::size_t i = 0; i < bandwidth.x.size(); i += 2)
    rows.push_back({fmt::format("{:.0f}", bandwidth.x[i]), spell_measured(bandwidth.y[i])});
  return text + fmt::format(
                    "The model's column describes a synthetic trace.\n\nThe model's effective "
                    "bandwidth, for an overflow of {:g}:\n{}",
                    overflow, aligned(rows));
}

std::vector<Figure> chosen_figures(const std::vector<Description>& all, const Texts& names) {
  const std::vector<traffic::Chart> charts = traffic::charts_of(all);
  Texts known;
  for (const traffic::Chart& chart : charts) known.push_back(chart.name);
  std::vector<Figure> figures;
  for (const std::string& name : names.empty() ? known : names) {
    for (const Figure& figure : charts[choice("--chart", name, known)].figures)
      figures.push_back(figure);
  }
  return figures;
}

/// Fails before the work if the plot could not be drawn.
std::string plot_format(const Call& call, const std::string& file) {
  const std::string extension = std::filesystem::path(file).extension().string();
  choice("the extension of --plot", extension, {".svg", ".pdf", ".png"});
  check_output(call, file);
  require_studio(call.console);
  return extension.substr(1);
}

ExitStatus describe(Call& call, const DescribeFlags& flags, bool only_queues) {
  const Arguments& arguments = call.arguments;
  traffic::DescriptionOptions options;
  options.only_queues = only_queues;
  options.seed = seed_of(arguments);
  for (const std::string& text : flags.scales)
    options.windows.push_back(positive_number("--scale", text));
  std::ranges::sort(options.windows);
  if (flags.overflow) options.overflow = positive_number("--overflow", *flags.overflow);
  if (flags.loads.size() + flags.rates.size() + flags.services.size() > 0) options.loads.clear();
  for (const std::string& text : flags.loads)
    options.loads.push_back(positive_number("--load", text));
  if (!flags.rates.empty() && !flags.services.empty())
    throw UsageError("--service counts packets and --rate bytes; give only one of them");
  for (const std::string& text : flags.rates)
    options.rates.push_back(positive_number("--rate", text));
  for (const std::string& text : flags.services)
    options.rates.push_back(1 / positive_number("--service", text));
  if (arguments.output) check_output(call, *arguments.output);
  const std::string format = flags.plot ? plot_format(call, *flags.plot) : "";
  const std::optional<traffic::Source> source =
      flags.model ? std::optional(load_source(*flags.model)) : std::nullopt;
  LoadedTrace loaded = load_trace(call, flags.trace);
  if (!flags.services.empty()) {
    loaded.trace.lengths.clear();
    if (loaded.trace.opening) loaded.trace.opening = 1;
  }

  std::vector<Description> all;
  {
    ProgressLine line(call.console);
    all.push_back(traffic::describe_trace(loaded.trace, options, line.control()));
    if (source)
      all.push_back(
          traffic::describe_model(*source, loaded.trace, all[0], options, line.control()));
  }
  for (const traffic::Backlog& backlog : all[0].backlogs) {
    if (backlog.load >= 1)
      warn(call,
           fmt::format("at load {:.4g} the backlog grows with the trace's length", backlog.load));
  }
  if (arguments.output)
    write_output(call, *arguments.output, to_csv(chosen_figures(all, flags.charts)));
  if (flags.plot) {
    write_output(call, *flags.plot,
                 draw_figures(chosen_figures(all, flags.charts), format, call.console));
  }
  if (!arguments.json) {
    call.console.out << reading_line(loaded)
                     << (only_queues ? backlog_text(all) : statistics_text(all, options.overflow));
    return ExitStatus::Done;
  }
  const auto described = [&](const Description& one) {
    return only_queues ? Json{{"queues", backlogs_json(one)}} : statistics_json(one);
  };
  Json document = described(all[0]);
  if (source) document["model"] = described(all[1]);
  document["trace"] = json::trace_json(loaded);
  print_json(call, std::move(document));
  return ExitStatus::Done;
}

Trace generated(Call& call, const GenerateFlags& flags) {
  const Arguments& arguments = call.arguments;
  const std::size_t packets =
      count("--packets", flags.packets.value_or("100000"), 1, traffic::kMaxGeneratedPackets);
  const bool is_on_off = flags.sources || flags.on || flags.off || flags.rate || flags.length;
  if (is_on_off != arguments.model.empty())
    throw UsageError("give either a FIT, as `sojourn fit -o FIT.json` writes it, or --sources");
  ProgressLine line(call.console);
  if (!is_on_off)
    return traffic::generate(load_source(arguments.model), packets, seed_of(arguments),
                             line.control());
  traffic::OnOffSources sources;
  if (flags.sources)
    sources.count = count("--sources", *flags.sources, 1, traffic::OnOffSources::kMost);
  if (flags.on) sources.on = traffic::parse_distribution("--on", *flags.on);
  if (flags.off) sources.off = traffic::parse_distribution("--off", *flags.off);
  if (flags.rate) sources.rate = positive_number("--rate", *flags.rate);
  if (flags.length) sources.length = positive_number("--length", *flags.length);
  return traffic::generate(sources, packets, seed_of(arguments), line.control());
}

ExitStatus generate(Call& call, const GenerateFlags& flags) {
  const Arguments& arguments = call.arguments;
  if (arguments.output) check_output(call, *arguments.output);
  const Trace trace = generated(call, flags);
  const auto spell = [&](const std::function<void(std::string_view)>& write) {
    traffic::spell_trace(trace, [&](std::string_view piece) {
      if (call.console.interrupt.is_requested) throw Cancelled();
      write(piece);
    });
  };
  if (arguments.output) {
    write_output(call, *arguments.output, [&](AtomicFile& file) {
      spell([&](std::string_view piece) { file.write(piece); });
      file.commit();
    });
  } else if (!arguments.json) {
    spell([&](std::string_view piece) { call.console.out << piece; });
  }
  if (!arguments.json) return ExitStatus::Done;
  Json document{{"packets", trace.packets()}, {"seed", seed_of(arguments)}};
  if (!arguments.output) {
    document["gaps"] = trace.gaps;
    document["lengths"] = trace.lengths;
  }
  print_json(call, std::move(document));
  return ExitStatus::Done;
}

Command describe_command(Arguments& into, bool only_queues) {
  const auto own = std::make_shared<DescribeFlags>();
  std::vector<Flag> flags = trace_flags(into, own->trace);
  const auto add = [&](std::initializer_list<Flag> more) { flags.insert(flags.end(), more); };
  add({{"--model", "FIT.json", "Describe this fit beside the trace", &own->model},
       {"--seed", "N", "The seed of its synthetic trace (default 1)", &into.seed},
       {"--load", "RHO", "A server at this load (default 0.3, 0.6 and 0.9)", &own->loads},
       {"--rate", "R", "A server of so many bytes a second; packets, without lengths", &own->rates},
       {"--plot", "FILE", "Draw the plots, as .svg, .pdf or .png", &own->plot},
       {"-o,--output", "FILE.csv", "Write the plots' numbers", &into.output}});
  if (only_queues) {
    add({{"--service", "SECONDS", "A server that takes so long for any packet", &own->services}});
  } else {
    add({{"--scale", "SECONDS", "A time scale for the rate (default: four powers of ten)",
          &own->scales},
         {"--overflow", "P", "For the effective bandwidth (default 1e-6)", &own->overflow},
         {"--chart", "NAME", "Only this plot, such as autocorrelation or hurst", &own->charts}});
  }
  return {only_queues ? "queue" : "stats",
          only_queues ? "Feed a deterministic server with a trace"
                      : "Describe a trace, and a fit beside it",
          flags, [own, only_queues](Call& call) { return describe(call, *own, only_queues); }};
}

Command generate_command(Arguments& into) {
  const auto own = std::make_shared<GenerateFlags>();
  return {"generate",
          "Make a synthetic trace, from a fit or from ON/OFF sources",
          {{"FIT", "", "A fit in JSON", &into.model},
           {"-n,--packets", "N", "So many packets (default 100000)", &own->packets},
           {"--seed", "N", "The same seed gives the same trace (default 1)", &into.seed},
           {"-o,--output", "FILE", "Write it there (default: standard output)", &into.output},
           {"--json", "", "Print one JSON document", &into.json},
           {"--sources", "N", "Superpose so many ON/OFF sources", &own->sources},
           {"--on", "TEXT", "Their ON times (default 'pareto(1.4, 0.05)')", &own->on},
           {"--off", "TEXT", "Their OFF times (default 'pareto(1.4, 0.2)')", &own->off},
           {"--rate", "R", "Packets a second from a source that is on (default 100)", &own->rate},
           {"--length", "BYTES", "Of each of their packets", &own->length}},
          [own](Call& call) { return generate(call, *own); }};
}

}  // namespace
}  // namespace sojourn::cli::tracing

namespace sojourn::cli {

std::vector<Command> traffic_commands(Arguments& into) {
  using namespace tracing;
  return {fit_command(into),
          {"trace",
           "Describe, queue or generate a trace",
           {},
           {},
           {describe_command(into, false), generate_command(into), describe_command(into, true)}}};
}

}  // namespace sojourn::cli
