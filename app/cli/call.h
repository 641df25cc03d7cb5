#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "app/cli/arguments.h"
#include "app/cli/cli.h"
#include "importers/formats.h"
#include "importers/text/file.h"

namespace sojourn::cli {

/// One run of a command.
struct Call {
  const Arguments& arguments;
  const Console& console;
  /// Those not yet shown. Whatever is left when the command ends or fails goes to standard error.
  std::vector<std::string> warnings;
};

void warn(Call& call, const std::string& warning);
void warn(Call& call, const std::vector<Diagnostic>& warnings);

/// Reads MODEL, and adds the measures of --measure.
LoadedModel load(const Arguments& arguments);

/// Writes a file that an interrupt must not leave half written. `write` commits it.
void write_output(const Call& call, const std::string& file,
                  const std::function<void(AtomicFile&)>& write);
void write_output(const Call& call, const std::string& file, std::string_view bytes);

/// Fails before the work, not after it, if the file cannot or must not be written.
void check_output(const Call& call, const std::string& file);

/// Such as "1 place" or "2 places".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace sojourn::cli
