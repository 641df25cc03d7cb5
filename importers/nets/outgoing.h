#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

#include "importers/nets/firing_rules.h"
#include "importers/nets/remarks.h"
#include "importers/nets/writers.h"

namespace sojourn::nets {

/// Throws UsageError if the model is a diagram.
void require_net(const Model& model);
/// With `?` for each byte that is not UTF-8, which XML could not hold.
std::string printable_name(std::string_view name);

/// A net on its way to GreatSPN or TimeNET, reduced to what both have: names that are plain
/// identifiers, a position for each node, priorities from 1 up, and expressions without functions
/// in which conditions and numbers keep apart.
class Outgoing {
 public:
  /// `reserved` are the words that cannot be names in that tool. Warns of what neither tool has.
  Outgoing(Model net, std::string tool, std::span<const std::string_view> reserved);

  [[nodiscard]] const Model& net() const { return net_; }
  [[nodiscard]] bool is_place(const std::string& name) const { return places_.contains(name); }
  /// Whether it is a parameter that counts tokens or servers.
  [[nodiscard]] bool is_integer(const std::string& name) const { return integers_.contains(name); }
  [[nodiscard]] bool varies(const Syntax& syntax) const;

  /// `usual` stands in for an empty formula.
  [[nodiscard]] Syntax value(const Formula& formula, double usual = 1) const;
  [[nodiscard]] Syntax condition(const Formula& formula) const;
  [[nodiscard]] Syntax measure(const Definition& measure) const;
  /// The condition under which an event is enabled.
  [[nodiscard]] Syntax enabling(std::size_t event) const;
  /// An exponential event's rate times its busy servers.
  [[nodiscard]] Syntax whole_rate(std::size_t event) const;
  /// A general event's density in `x`, with the calls I, R, Uniform, Erlang, Pareto and Weibull as
  /// GreatSPN and TimeNET have them. A distribution that they lack stays as it is.
  [[nodiscard]] Syntax density(const Event& event);

  /// The point to measure positions from, so that all that is drawn lies at least `margin` to the
  /// right of it and below it. It is (0, 0) if that will do.
  [[nodiscard]] Point origin(Point margin) const;

  /// Says whom the warnings that name nobody are about from now on.
  void turn_to(const std::string& name, const Origin& origin) {
    subject_ = name;
    subject_where_ = origin.where;
  }
  void warn(const std::string& message) { warn(subject_, subject_where_, message); }
  void warn(const std::string& name, const SourceLocation& where, const std::string& message) {
    remarks_.add_for(name, where, message);
  }
  [[nodiscard]] Written finish(std::string text) const;

 private:
  struct Expansion;

  void rename(std::span<const std::string_view> reserved);
  void warn_of_losses();
  void warn_of_fixed_counts();
  void find_integers();
  void raise_priorities();
  [[nodiscard]] Syntax expand(const Syntax& syntax, Expansion& state) const;
  [[nodiscard]] Syntax expand_derived(const Syntax& derived_call, Expansion& state) const;
  [[nodiscard]] Syntax expanded(const Syntax& syntax, bool is_measure = false) const;

  Model net_;
  std::string tool_;
  std::set<std::string> places_;
  std::set<std::string> integers_;
  std::vector<Surroundings> arcs_;
  Remarks remarks_;
  std::string subject_;
  SourceLocation subject_where_;
};

/// Whether the formula is INF.
bool is_endless(const Formula& servers);

}  // namespace sojourn::nets
