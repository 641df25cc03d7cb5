#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "solver/expression/program.h"
#include "solver/model/model.h"

namespace sojourn {

/// How a name reads the state.
struct StateName {
  std::uint32_t slot = 0;
  /// For a UML state, the slot's value while it is active; else the name gives the slot itself.
  std::optional<std::int32_t> active_value;
  /// Not empty where several states share the name: the qualified names to use instead.
  std::vector<std::string> alternatives;
};
using StateNames = std::map<std::string, StateName, std::less<>>;

/// What an engine must compute for the measures.
struct Term {
  enum class Kind {
    Mean,         ///< E{} and P{}
    Throughput,   ///< X{}
    Accumulated,  ///< A{}
    Passage,      ///< T{}
  };
  Kind kind = Kind::Mean;
  Program reward;     ///< For Passage, the condition.
  std::string event;  ///< For Throughput.
  SourceLocation where;
};

/// What a measure that uses WITH is computed from: the value of a name, in this solution or
/// another.
struct Reading {
  std::string name;
  Settings changes;  ///< Sorted by name; empty for this solution.
  SourceLocation where;
};

/// The meaning of a model's names for one setting of its parameters. It resolves formulas and
/// throws ModelError at the first fault of each. The model must outlive it. Once constructed it
/// is safe to share between threads.
class Scope {
 public:
  /// Evaluates the parameters. Throws UsageError if a setting names none, and ModelError if one
  /// is faulty or a name is defined twice.
  Scope(const Model& model, const Settings& settings, StateNames state_names);

  [[nodiscard]] const Model& model() const { return *model_; }
  /// Every CONST with its value, in the model's order.
  [[nodiscard]] Settings parameters() const;
  /// Likewise every BALANCE, which is a parameter at its START value unless it is set.
  [[nodiscard]] Settings balances() const;

  /// Those that something other than a rate, a delay or a measure has read so far.
  [[nodiscard]] Settings structural_parameters() const;

  /// An expression that may read the state.
  [[nodiscard]] Program compile(const Formula& formula) const;
  [[nodiscard]] Program compile(const Syntax& syntax) const;
  /// As compile(), for a rate or a delay, which does not shape the state graph.
  [[nodiscard]] Program compile_timing(const Formula& formula) const;
  /// As compile(), giving the constant for an empty formula.
  [[nodiscard]] Program compile_or(const Formula& formula, double fallback) const;
  /// A finite value that does not depend on the state. `what` names it in messages.
  [[nodiscard]] double constant(const Formula& formula, std::string_view what) const;
  /// A constant that is a whole number.
  [[nodiscard]] std::int32_t integer(const Formula& formula, std::string_view what) const;
  /// A measure as a tree whose inputs are indices into `terms`, which gains those it lacks.
  [[nodiscard]] Tree measure(const Definition& measure, std::vector<Term>& terms) const;
  /// A measure that uses WITH, which measure() refuses, as a tree whose inputs are indices into
  /// `readings`. Nothing for another measure, which is checked all the same.
  [[nodiscard]] std::optional<Tree> comparison(const Definition& measure,
                                               std::vector<Reading>& readings) const;

 private:
  friend class Resolver;

  template <typename Item>
  using Index = std::map<std::string, const Item*, std::less<>>;

  void index_names();

  const Model* model_;
  StateNames state_names_;
  std::vector<Definition> definitions_;  ///< Each CONST, then each BALANCE with its START value.
  Index<Definition> parameters_;
  Index<Definition> measures_;
  Index<Event> events_;
  std::map<std::string, double, std::less<>> values_;
  /// Each BALANCE that is not set, and the parameters that depend on one.
  std::set<std::string, std::less<>> unsettled_;
  mutable std::vector<std::atomic<bool>> is_structural_;  ///< For each of the definitions.
};

/// The whole number that a computed value stands for, allowing for rounding as in 0.1 * 30.
std::optional<std::int32_t> whole_number(double value);

}  // namespace sojourn
