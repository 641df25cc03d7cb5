#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "app/cli/call.h"
#include "app/cli/mpi/link.h"
#include "solver/study/batch.h"
#include "solver/study/plan.h"

namespace sojourn::cli {

/// A plan, and a digest of all that its results depend on.
struct SignedPlan {
  Plan plan;
  std::string digest;
};

/// This process among those that mpirun or srun has started. Rank 0 runs the command, and gives
/// each of the others a point whenever it is idle. They read the model for themselves, and print
/// nothing.
class Ranks : public RemoteWorkers {
 public:
  /// Without a launcher, or unless `is_wanted`, the process is a leader without followers.
  Ranks(Call& call, bool is_wanted);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// The leader dismisses the others.
  ~Ranks() override;

  [[nodiscard]] bool is_leader() const { return rank_ == 0; }
  [[nodiscard]] bool has_followers() const { return link_ && link_->size() > 1; }

  /// For a follower: solves points until it is dismissed.
  void follow(const std::function<SignedPlan()>& make_plan);
  /// For the leader, before the batch.
  void announce(const std::string& digest) { digest_ = digest; }
  void exchange(const std::function<std::optional<std::size_t>()>& take,
                const PointSink& deliver) override;

 private:
  MpiLink::Message await();
  std::string solve(const std::string& order, const SignedPlan& own, CacheShelf& shelf);

  Interrupt& interrupt_;
  std::unique_ptr<MpiLink> link_;
  int rank_ = 0;
  std::vector<int> idle_;
  std::string digest_;
  bool is_dismissed_ = false;
};

}  // namespace sojourn::cli
