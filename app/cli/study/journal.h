#pragma once

#include <filesystem>
#include <fstream>
#include <string>

#include "solver/study/batch.h"

namespace sojourn::cli {

/// The rows of a study that have finished, in a CSV file beside its output. A last column holds
/// each point without loss, so that the same study can go on after an interruption or a crash.
class Journal {
 public:
  Journal(const std::string& output, std::string digest);

  [[nodiscard]] std::string file() const { return file_.string(); }

  /// Hands over the points that an earlier run of this study finished, but for those that failed.
  /// The journal of another study is moved aside; this then gives its new name.
  std::string resume(std::size_t points, const PointSink& deliver);
  /// `csv` is the point's table with its header. Throws ModelError if it cannot be written.
  void add(std::size_t index, const SweepPoint& point, std::string_view csv);
  void remove();

 private:
  std::filesystem::path file_;
  std::string digest_;
  std::ofstream stream_;
  bool has_header_ = false;
};

}  // namespace sojourn::cli
