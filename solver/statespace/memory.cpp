#include "solver/statespace/memory.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>

namespace sojourn {
namespace {

/// The number after `key` in a file, or its first number if the key is empty.
std::optional<double> read_number(const char* file, std::string_view key = {}) {
  std::ifstream in(file);
  for (std::string word; !key.empty() && in >> word && word != key;) {
  }
  double number = 0;
  return in >> number ? std::optional(number) : std::nullopt;
}

}  // namespace

double available_memory() {
  constexpr double kKiB = 1024;
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  if (const auto free = read_number("/proc/meminfo", "MemAvailable:")) bytes = *free * kKiB;
  if (const auto most = read_number("/sys/fs/cgroup/memory.max")) {
    bytes = std::min(bytes, *most - read_number("/sys/fs/cgroup/memory.stat", "anon").value_or(0));
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) -
                                read_number("/proc/self/statm").value_or(0) * page);
  }
  return std::max(bytes, 0.0);
}

bool fits_in_memory(double bytes) {
  return bytes < 1e8 || bytes < available_memory();
}

std::string format_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::max(bytes / 1e6, 1.0))
                     : fmt::format("{:.3g} GB", bytes / 1e9);
}

}  // namespace sojourn
