#include "app/cli/call.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/request.h"

namespace sojourn::cli {

void warn(Call& call, const std::string& warning) {
  if (std::ranges::find(call.warnings, warning) == call.warnings.end())
    call.warnings.push_back(warning);
}

void warn(Call& call, const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& each : warnings) warn(call, to_string({each.where, each.message}));
}

LoadedModel load(const Arguments& arguments) {
  LoadedModel loaded = load_model(arguments.model, {arguments.timing, arguments.machine});
  const Model& model = loaded.model;
  if (!model.chart && model.places.empty() && model.events.empty() && model.measures.empty()) {
    throw ModelError({arguments.model}, "the file has no place, no transition and no DIAGRAM");
  }
  add_measures(arguments, loaded.model);
  return loaded;
}

void write_output(const Call& call, const std::string& file,
                  const std::function<void(AtomicFile&)>& write) {
  struct Guard {
    std::atomic<bool>& is_writing;
    ~Guard() { is_writing = false; }
  } const guard{call.console.interrupt.is_writing};
  guard.is_writing = true;
  AtomicFile output(file);
  write(output);
}

void write_output(const Call& call, const std::string& file, std::string_view bytes) {
  write_output(call, file, [&](AtomicFile& output) {
    output.write(bytes);
    output.commit();
  });
}

void check_output(const Call& call, const std::string& file) {
  std::error_code ignored;
  for (const std::string& input : {call.arguments.model, call.arguments.timing.value_or("")}) {
    if (!std::filesystem::equivalent(input, file, ignored)) continue;
    throw UsageError(fmt::format("the output would overwrite `{}`; choose another name", input));
  }
  if (!std::filesystem::is_other(file, ignored)) write_output(call, file, [](const AtomicFile&) {});
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace sojourn::cli
