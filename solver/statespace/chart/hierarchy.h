#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "solver/model/statechart.h"

namespace sojourn::chart {

inline constexpr int kNone = Statechart::kNone;
using Vertex = Statechart::Vertex;
using Transition = Statechart::Transition;

/// How the vertices and regions of a statechart lie inside each other. The chart must outlive it.
class Hierarchy {
 public:
  /// Throws ModelError unless the regions form a tree and all indices are in range.
  explicit Hierarchy(const Statechart& chart);

  [[nodiscard]] const Statechart& chart() const { return *chart_; }
  [[nodiscard]] int vertices() const { return static_cast<int>(chart_->vertices.size()); }
  [[nodiscard]] int regions() const { return static_cast<int>(chart_->regions.size()); }
  [[nodiscard]] const Vertex& vertex(int index) const { return chart_->vertices[index]; }
  [[nodiscard]] int region_of(int index) const { return vertex(index).region; }
  [[nodiscard]] int owner(int region) const { return chart_->regions[region].owner; }
  [[nodiscard]] int parent(int index) const { return owner(region_of(index)); }

  /// A state's regions that are not empty; those of the top level for kNone.
  [[nodiscard]] std::span<const int> regions_of(int state) const { return regions_[state + 1]; }
  [[nodiscard]] std::span<const int> members(int region) const { return members_[region]; }
  /// The transitions that leave a vertex.
  [[nodiscard]] std::span<const int> outgoing(int index) const { return outgoing_[index]; }
  [[nodiscard]] std::span<const int> incoming(int index) const { return incoming_[index]; }
  /// The region's initial pseudostate, or kNone.
  [[nodiscard]] int initial(int region) const { return initials_[region]; }

  /// A vertex's number within its region, from 1: its region's slot while it is active.
  [[nodiscard]] std::int32_t code(int index) const { return codes_[index]; }
  /// The vertex of that code; kNone for 0.
  [[nodiscard]] int decode(int region, std::int32_t code) const {
    return code == 0 ? kNone : members_[region][code - 1];
  }

  [[nodiscard]] bool is(int index, Vertex::Kind kind) const { return vertex(index).kind == kind; }
  [[nodiscard]] bool is_history(int index) const;
  /// Simple, composite or final.
  [[nodiscard]] bool is_state(int index) const;
  /// A junction, a fork or a join, which a step passes through.
  [[nodiscard]] bool passes_on(int index) const;
  /// Whether the transition stands for nothing, because the first of its fork or join does.
  [[nodiscard]] bool is_follower(const Transition& transition) const;
  /// With those of the other transitions of its join or fork.
  [[nodiscard]] std::vector<int> sources_of(const Transition& transition) const;
  [[nodiscard]] std::vector<int> targets_of(const Transition& transition) const;
  /// Whether it ends inside its source, and does not leave that.
  [[nodiscard]] bool is_local(const Transition& transition) const;
  /// The regions that a history pseudostate resumes.
  [[nodiscard]] std::span<const int> resumed_by(int history) const;

  /// The vertex itself or the state around it that is a member of the region; else kNone.
  [[nodiscard]] int ancestor_in(int region, int index) const;
  /// Whether `inner` is `outer` or lies inside it.
  [[nodiscard]] bool contains(int outer, int inner) const;
  /// The innermost region that holds both; kNone if they are in different top-level regions.
  [[nodiscard]] int common_region(int first, int second) const;

  /// A name for messages, also for a vertex that has none.
  [[nodiscard]] std::string name(int index) const;

 private:
  const Statechart* chart_;
  std::vector<std::vector<int>> regions_;
  std::vector<std::vector<int>> members_;
  std::vector<std::vector<int>> outgoing_;
  std::vector<std::vector<int>> incoming_;
  std::vector<int> initials_;
  std::vector<std::int32_t> codes_;
};

}  // namespace sojourn::chart
