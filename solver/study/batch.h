#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "solver/study/sweep.h"

namespace sojourn {

/// Graph caches that outlive a batch, so that the next one starts from their graphs and solutions.
/// Several batches may use it at once.
class CacheShelf {
 public:
  CacheShelf();
  ~CacheShelf();

  std::unique_ptr<GraphCache> take();
  void put(std::unique_ptr<GraphCache> cache);

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<GraphCache>> caches_;
};

using PointSink = std::function<void(std::size_t index, SweepPoint point)>;

/// Processes elsewhere that solve points too.
class RemoteWorkers {
 public:
  virtual ~RemoteWorkers() = default;
  /// Hands over what has come in, and gives the idle what `take` yields. It does not wait.
  virtual void exchange(const std::function<std::optional<std::size_t>()>& take,
                        const PointSink& deliver) = 0;
};

/// Independent points of one model.
struct Batch {
  const Model& model;
  /// The points, in the order in which they are begun. Neighbours should be alike.
  std::vector<std::size_t> order;
  std::function<Request(std::size_t index)> request_at;  ///< Called from any thread.
  unsigned threads = 0;  ///< For all points together; 0 for all cores.
  CacheShelf* shelf = nullptr;
  RemoteWorkers* remote = nullptr;
};

/// Solves the points side by side, as far as memory allows, and hands each over on the caller's
/// thread as it finishes. Progress tells the time remaining. Throws UsageError or Cancelled, after
/// handing over all that had finished.
void solve_batch(const Batch& batch, const PointSink& deliver, const Control& control = {});

}  // namespace sojourn
