#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

#include "solver/study/batch.h"
#include "solver/study/plan.h"

namespace sojourn {

/// Solves one study after another for someone who is watching: what was solved before comes at
/// once, the rest coarse first, from the graphs and solutions that are at hand. A run that is being
/// cancelled may overlap the next.
class StudyMemory {
 public:
  using Sink = std::function<void(std::size_t index, std::shared_ptr<const SweepPoint> point)>;

  /// Hands over each point of the plan once, on the caller's thread. Throws as solve_batch() does.
  void run(const Plan& plan, const Sink& deliver, const Control& control = {});

 private:
  struct Known {
    Model model;
    std::unordered_map<std::string, std::shared_ptr<const SweepPoint>> points;
    std::size_t numbers = 0;
  };

  std::shared_ptr<Known> known_for(const Model& model);

  CacheShelf shelf_;
  std::mutex mutex_;
  std::deque<std::shared_ptr<Known>> known_;  ///< The latest models first.
};

}  // namespace sojourn
