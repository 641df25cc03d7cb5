#pragma once

#include <cstddef>
#include <functional>

namespace sojourn {

/// While it lives, the parallel loops that this thread starts use at most so many threads; 0 is
/// all cores.
class ThreadLimit {
 public:
  explicit ThreadLimit(unsigned threads);
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;
  ~ThreadLimit();

 private:
  unsigned saved_;
};

/// How many threads a parallel loop started here would use.
std::size_t thread_count();

/// Calls `work` for each part, with this thread's rounding. If some throw, it throws what the
/// first of them did.
void in_parallel(std::size_t parts, const std::function<void(std::size_t part)>& work);

/// The numbers below `size`, cut into runs of nearly equal length.
class Slices {
 public:
  /// One for each thread, but none shorter than `least`.
  static Slices per_thread(std::size_t size, std::size_t least);
  /// Of about that length, however many threads there are.
  static Slices of_length(std::size_t size, std::size_t length);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t begin(std::size_t slice) const { return size_ * slice / count_; }

  /// Calls `work` for each, in parallel.
  void run(
      const std::function<void(std::size_t slice, std::size_t begin, std::size_t end)>& work) const;

 private:
  Slices(std::size_t size, std::size_t count) : size_(size), count_(count) {}

  std::size_t size_;
  std::size_t count_;
};

}  // namespace sojourn
