#pragma once

#include <atomic>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace sojourn::cli {

enum class ExitStatus : std::uint8_t {
  Done = 0,
  Fault = 1,
  WrongCall = 2,
  Limit = 3,
  Interrupted = 130,
};

/// What a signal handler and a running command share.
struct Interrupt {
  std::atomic<bool> is_requested = false;
  /// A temporary file exists, so the command must be left to stop by itself.
  std::atomic<bool> is_writing = false;
};

/// All that the command sees of its surroundings, but for files.
struct Console {
  std::ostream& out;
  std::ostream& err;
  Interrupt& interrupt;
  bool shows_progress = false;  ///< `err` is a terminal.
  std::string programs = {};    ///< The folder of sojourn-studio; "" for this program's own.
};

/// Runs `sojourn` with the arguments after its name. Every failure ends in a message and a status.
ExitStatus run(const std::vector<std::string>& arguments, const Console& console);

}  // namespace sojourn::cli
