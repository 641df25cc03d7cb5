#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "app/cli/cli.h"
#include "solver/statespace/control.h"

namespace sojourn::cli {

/// The text with `?` for control characters and broken UTF-8, which a terminal would act on.
std::string printable(std::string_view text);

/// Writes a message, which may have several lines, to standard error.
void complain(const Console& console, std::string_view message);

/// Rows of cells as lines with aligned columns. The last cell of a row may be of any length.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

/// A paragraph as lines that fit a terminal.
std::string wrapped(std::string_view paragraph);

/// The text as one word of a shell.
std::string shell_quoted(std::string_view text);

/// One line of progress on a terminal, which is erased when this goes.
class ProgressLine {
 public:
  explicit ProgressLine(const Console& console) : console_(console) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Shows progress here, and cancels on an interrupt. This must outlive the result.
  [[nodiscard]] Control control();

 private:
  using Clock = std::chrono::steady_clock;

  void show(const Progress& progress);

  const Console& console_;
  Clock::time_point last_ = Clock::now();
  bool is_shown_ = false;
};

}  // namespace sojourn::cli
