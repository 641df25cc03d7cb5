#include "app/cli/cli.h"

#include <new>
#include <ostream>

#include "app/cli/command_table.h"
#include "app/cli/parser.h"
#include "app/cli/terminal.h"
#include "solver/expression/diagnostic.h"

namespace sojourn::cli {
namespace {

template <typename Work>
ExitStatus guarded(const Console& console, const Work& work) {
  const auto fail = [&](ExitStatus status, const std::string& message) {
    console.out.flush();
    complain(console, message);
    return status;
  };
  try {
    return work();
  } catch (const ModelError& error) {
    return fail(ExitStatus::Fault, error.what());
  } catch (const UsageError& error) {
    return fail(ExitStatus::WrongCall, std::string("sojourn: ") + error.what());
  } catch (const LimitError& error) {
    return fail(ExitStatus::Limit, error.what());
  } catch (const Cancelled&) {
    return fail(ExitStatus::Interrupted, "sojourn: interrupted");
  } catch (const std::bad_alloc&) {
    return fail(ExitStatus::Limit, "sojourn: memory ran out");
  } catch (const std::exception& error) {
    return fail(ExitStatus::Fault, std::string("sojourn: internal error: ") + error.what());
  }
}

}  // namespace

ExitStatus run(const std::vector<std::string>& arguments, const Console& console) {
  Arguments parsed;
  Call call{parsed, console, {}};
  const ExitStatus status = guarded(console, [&] {
    const std::vector<Command> commands = all_commands(parsed);
    return parse(commands, arguments)(call);
  });
  const bool is_written = console.out.flush().good();
  for (const std::string& warning : call.warnings) complain(console, "warning: " + warning);
  if (is_written) return status;
  complain(console, "sojourn: cannot write to standard output");
  return status == ExitStatus::Done ? ExitStatus::Fault : status;
}

}  // namespace sojourn::cli
