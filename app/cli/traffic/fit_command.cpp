#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/request.h"
#include "app/cli/terminal.h"
#include "app/cli/traffic/commands.h"
#include "app/cli/traffic/input.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/net.h"

namespace sojourn::cli::tracing {
namespace {

using traffic::Fit;
using traffic::FitKind;

struct FitFlags {
  TraceFlags trace;
  Text order;
  Text batches;
  Text classes;
  Text iterations;
  Text starts;
  bool is_plain = false;
  Text tail;
  Text law;
  Text from;
  Text to;
  Text ratio;
  Text erlang;
};

void add_tail(const Arguments& arguments, const FitFlags& flags, traffic::FitRequest& request) {
  if (flags.law ? flags.tail || !arguments.model.empty() : arguments.model.empty())
    throw UsageError("give either a TRACE or --distribution");
  if (flags.law) request.law = traffic::parse_distribution("--distribution", *flags.law);
  if (flags.law || flags.tail) {
    const bool is_pareto = flags.law ? request.law->family == Distribution::Family::Pareto
                                     : choice("--tail", *flags.tail, {"weibull", "pareto"}) == 1;
    request.kind = is_pareto ? FitKind::ParetoTail : FitKind::WeibullTail;
  } else if (flags.from || flags.to || flags.ratio || flags.erlang) {
    throw UsageError("--from, --to, --ratio and --erlang need --tail or --distribution");
  }
  if (flags.from) request.tail.from = positive_number("--from", *flags.from);
  if (flags.to) request.tail.to = positive_number("--to", *flags.to);
  if (flags.ratio) request.tail.ratio = number("--ratio", *flags.ratio);
  if (flags.erlang)
    request.tail.erlang_phases = count("--erlang", *flags.erlang, 1, traffic::kMaxErlangPhases);
}

traffic::FitRequest fit_request(const Arguments& arguments, const FitFlags& flags, FitKind kind) {
  traffic::FitRequest request;
  request.kind = kind;
  if (kind == FitKind::Hyperexp) add_tail(arguments, flags, request);
  if (flags.batches) request.batches = count("--batches", *flags.batches, 1, traffic::kMaxClasses);
  if (flags.classes) {
    request.classes =
        static_cast<traffic::ClassRule>(choice("--classes", *flags.classes, {"nearest", "equal"}));
  }
  if (flags.iterations)
    request.iterations = count("--iterations", *flags.iterations, 1, 1'000'000'000);
  if (flags.starts) request.starts = count("--starts", *flags.starts, 1, 10'000);
  request.accelerates = !flags.is_plain;
  request.seed = seed_of(arguments);
  if (arguments.threads)
    request.threads = static_cast<unsigned>(count("--threads", *arguments.threads, 0, 1024));
  if (arguments.time_limit)
    request.time_limit = positive_number("--time-limit", *arguments.time_limit);
  return request;
}

ExitStatus fit(Call& call, const FitFlags& flags, FitKind kind) {
  const Arguments& arguments = call.arguments;
  traffic::FitRequest request = fit_request(arguments, flags, kind);
  const std::vector<std::size_t> orders = traffic::parse_orders(
      flags.order.value_or(kind == FitKind::Poisson ? "1" : (kind < FitKind::Poisson ? "3" : "5")),
      request.kind);
  std::string extension;
  if (arguments.output) {
    extension = std::filesystem::path(*arguments.output).extension().string();
    choice("the extension of -o", extension, {".sjn", ".json"});
    check_output(call, *arguments.output);
  }
  std::optional<LoadedTrace> loaded;
  if (!request.law) loaded = load_trace(call, flags.trace);
  const Trace none;
  std::vector<Fit> fits;
  for (const std::size_t order : orders) {
    ProgressLine line(call.console);
    request.order = order;
    fits.push_back(traffic::fit_trace(loaded ? loaded->trace : none, request, line.control()));
  }
  const Fit& best = fits[traffic::best_by_bic(fits)];
  for (const std::string& warning : best.warnings) warn(call, warning);
  bool is_short = false;
  for (const Fit& one : fits) {
    if (one.shortfall.empty()) continue;
    warn(call,
         fmt::format("{}: the likelihood was still rising when {}", one.title(), one.shortfall));
    // To stop after so many iterations is what --iterations asks for.
    is_short |= !flags.iterations || one.iterations < request.iterations;
  }

  Json document = json::fits_json(fits, best, loaded ? &*loaded : nullptr);
  if (arguments.output) {
    write_output(
        call, *arguments.output,
        extension == ".json" ? text_of(document) : write_model(traffic::queue_for(best.source)));
  }
  if (arguments.json) {
    print_json(call, std::move(document));
  } else {
    if (loaded) call.console.out << reading_line(*loaded) << '\n';
    if (fits.size() > 1) call.console.out << aligned(traffic::comparison_rows(fits)) << '\n';
    call.console.out << traffic::spell_fit(best);
  }
  return is_short ? ExitStatus::Limit : ExitStatus::Done;
}

std::vector<Flag> flags_for(FitKind kind, Arguments& into, FitFlags& own) {
  std::vector<Flag> flags = trace_flags(into, own.trace, kind != FitKind::Hyperexp);
  const auto add = [&](std::initializer_list<Flag> more) { flags.insert(flags.end(), more); };
  add({{"-o,--output", "FILE", "Write a queue fed by the fit (.sjn), or the fit (.json)",
        &into.output},
       {"--iterations", "I", "Stop after so many (default: when the likelihood settles)",
        &own.iterations},
       {"--threads", "N", "Use so many threads (default 0: all cores)", &into.threads},
       {"--seed", "N", "The seed of any random starts (default 1)", &into.seed}});
  if (kind < FitKind::Poisson) {
    add({{"--states", "N", "Default 3; with FROM:TO or a list, BIC chooses", &own.order},
         {"--starts", "N", "Try so many starts (default 24 to 96)", &own.starts},
         {"--plain", "", "Take EM's own steps, without acceleration", &own.is_plain},
         {"--time-limit", "SECONDS", "How long one fit may take (default 300)", &into.time_limit}});
  }
  if (kind == FitKind::Bmap) {
    add({{"--batches", "M", "So many classes of packet length (default 3)", &own.batches},
         {"--classes", "nearest|equal",
          "Each length at the nearest size (default), or equal ranges", &own.classes}});
  }
  if (kind >= FitKind::HyperErlang)
    add({{"--phases,--states", "N", "Default 5; with FROM:TO or a list, BIC chooses", &own.order}});
  if (kind == FitKind::Hyperexp) {
    add({{"--tail", "weibull|pareto", "Fit the likeliest such distribution, by recursion",
          &own.tail},
         {"--distribution", "TEXT", "Fit this instead of a trace, as in 'pareto(1.5, 60)'",
          &own.law},
         {"--from", "T", "The recursion's first point", &own.from},
         {"--to", "T", "Its last point", &own.to},
         {"--ratio", "B", "Of the two points that each phase meets", &own.ratio},
         {"--erlang", "K", "The phases for a Pareto distribution's minimum (default 20)",
          &own.erlang}});
  }
  return flags;
}

}  // namespace

Command fit_command(Arguments& into) {
  const auto own = std::make_shared<FitFlags>();
  Command command{"fit", "Fit an arrival process or a distribution to a trace", {}, {}};
  const auto add = [&](const char* name, const char* help, FitKind kind) {
    command.subcommands.push_back({name, help, flags_for(kind, into, *own),
                                   [own, kind](Call& call) { return fit(call, *own, kind); }});
  };
  add("bmap", "A batch Markovian arrival process, with packet lengths as classes", FitKind::Bmap);
  add("map", "A Markovian arrival process", FitKind::Map);
  add("mmpp", "A Markov-modulated Poisson process", FitKind::Mmpp);
  add("poisson", "A Poisson process", FitKind::Poisson);
  add("hyper-erlang", "A mixture of Erlang distributions for the gaps", FitKind::HyperErlang);
  add("hyperexp", "A mixture of exponentials for the gaps, or for a long tail", FitKind::Hyperexp);
  return command;
}

}  // namespace sojourn::cli::tracing
