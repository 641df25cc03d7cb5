#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "app/json/fit_json.h"
#include "importers/traces/trace_file.h"
#include "solver/traffic/bmap.h"

// What `fit` and `trace` both read. The trace's name is kept in Arguments::model.

namespace sojourn::cli::tracing {

using Text = std::optional<std::string>;

/// The flags that overrule the reading of a trace, as typed.
struct TraceFlags {
  Text times;
  Text unit;
  std::string time_column;
  std::string length_column;
  Text decimal;
  std::string member;
};

/// TRACE, --json and those.
std::vector<Flag> trace_flags(Arguments& arguments, TraceFlags& into, bool needs_trace = true);

/// Reads TRACE, and passes its warnings on.
LoadedTrace load_trace(Call& call, const TraceFlags& flags);

std::string reading_line(const LoadedTrace& loaded);

/// The index of a word among the choices. Throws UsageError.
std::size_t choice(std::string_view flag, const std::string& word,
                   const std::vector<std::string>& choices);
double positive_number(std::string_view flag, std::string_view text);
std::uint64_t seed_of(const Arguments& arguments);

/// Reads what json::add_source() writes. Throws ModelError.
traffic::Source load_source(const std::string& file);

/// Prints the document with the call's warnings, which go to standard error too.
void print_json(Call& call, Json document);

}  // namespace sojourn::cli::tracing
