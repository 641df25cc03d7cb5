#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/uml/repository.h"

namespace sojourn::uml {

/// An expression of MARTE's value language with `x` for each `$x`.
std::string without_dollars(std::string_view text);

/// The variables of a model's analysis contexts, such as `in$rate=0.5`.
struct MarteVariables {
  explicit MarteVariables(const Repository& repository);

  struct Variable {
    Definition definition;
    const Element* context = nullptr;
    bool is_series = false;  ///< The value is the first of several.
  };
  std::vector<Variable> all;
  std::map<std::string, std::string> units;
};

/// Reads the performance annotations of MARTE, and of the profile SPT before it, from tags.
class MarteReader {
 public:
  MarteReader(const Repository& repository, const MarteVariables& variables, Machine& machine)
      : repository_(repository), variables_(variables), machine_(machine) {}

  /// Adds the variables of the machine's context, and of those that belong to no machine.
  void read_variables(const Element& machine);
  /// `hostDemand` or `execTime`. `name` is what messages call the element.
  std::optional<Statechart::Duration> demand(const Element& element, const std::string& name);
  /// `prob`; empty if there is none.
  [[nodiscard]] Formula probability(const Element& element) const;
  /// `poolSize` or `resMult`; empty if there is none.
  [[nodiscard]] Formula servers(const Element& element) const;
  /// `rep`; empty if there is none, or it is 1.
  [[nodiscard]] Formula repetitions(const Element& element) const;

  struct Workload {
    std::optional<Statechart::Duration> gap;
    Formula population;
  };
  /// The arrival `pattern` of a workload event.
  std::optional<Workload> workload(const Element& element, const std::string& name);
  /// A duration between two bounds, as a duration constraint gives them.
  std::optional<Statechart::Duration> between(std::string_view least, std::string_view most,
                                              const SourceLocation& where);

 private:
  struct Quantity {
    std::string value;
    std::string unit;
    std::string statistic;
    std::string source;
  };

  [[nodiscard]] Quantity quantity(std::string_view text) const;
  [[nodiscard]] Formula plain(const Element& element,
                              std::initializer_list<std::string_view> tags) const;
  std::optional<std::string_view> scale(const Quantity& time, const SourceLocation& where);
  std::optional<Statechart::Duration> duration(const Quantity& given, const SourceLocation& where);
  std::optional<Statechart::Duration> rate(const Quantity& frequency, const SourceLocation& where);

  const Repository& repository_;
  const MarteVariables& variables_;
  Machine& machine_;
};

}  // namespace sojourn::uml
