#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "importers/uml/repository.h"

namespace sojourn::uml {

/// Which parts of a repository make up which machine. Ownership alone does not tell: tools keep
/// transitions, and even states, outside their machine, and draw a machine as a state of another.
class Membership {
 public:
  struct Parts {
    const Element* machine = nullptr;
    std::vector<const Element*> guests;  ///< Vertices that it reaches but does not own.
    std::vector<const Element*> edges;
    std::vector<const Element*> comments;
    std::vector<const Element*> constraints;  ///< On durations.
  };

  explicit Membership(const Repository& repository);

  [[nodiscard]] const std::vector<Parts>& machines() const { return machines_; }
  /// Comments that no machine owns, and that are about none.
  [[nodiscard]] const std::vector<const Element*>& free_comments() const { return free_comments_; }
  [[nodiscard]] bool is_drawn(const Element& element) const { return drawn_.contains(element.id); }
  [[nodiscard]] const std::set<std::string>& signals() const { return signals_; }
  /// An end of an edge, "source" or "target"; for a pin, its action.
  [[nodiscard]] const Element& end_of(const Element& edge, std::string_view end) const;

 private:
  /// The machine that owns or has adopted the element or one around it; null if none has.
  Parts* home_of(const Element& element);
  Parts* adopt(const Element& vertex, Parts* home);
  void place_edges(const std::vector<const Element*>& edges);
  void place_remark(const Element& element);

  const Repository& repository_;
  std::vector<Parts> machines_;
  std::map<const Element*, std::size_t> indices_;
  std::map<const Element*, Parts*> adopted_;
  std::vector<const Element*> free_comments_;
  std::set<std::string> signals_;
  std::set<std::string_view> drawn_;
};

}  // namespace sojourn::uml
