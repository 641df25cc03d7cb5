#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/scope.h"

namespace sojourn {

/// Turns one formula's syntax into a Tree, by a Scope's names. Only Scope uses it.
class Resolver {
 public:
  /// What an expression may read.
  enum class Reads { Constants, State, Terms };

  struct Setup {
    Reads reads = Reads::State;
    std::string_view what;               ///< Names a constant in messages.
    std::vector<Term>* terms = nullptr;  ///< Gains the terms of a measure.
    Scope* unfinished = nullptr;         ///< Gains the parameters, while it is being made.
    bool is_structural = true;           ///< Whether the parameters read shape the state graph.
    /// Stands in for `terms` in a measure that uses WITH.
    std::vector<Reading>* readings = nullptr;
  };

  Resolver(const Scope& scope, Setup setup) : scope_(scope), setup_(setup) {}

  Tree resolve(const Syntax& syntax) { return resolve(syntax, {setup_.reads, nullptr}); }
  Tree measure(const Definition& measure);
  double parameter(const Definition& parameter) { return value_of(parameter, {}); }
  /// Whether the measure uses WITH, itself or through others.
  bool compares(const Definition& measure);

 private:
  struct Frame;
  struct Context {
    Reads reads = Reads::Constants;
    const Frame* frame = nullptr;
  };
  /// A definition that is being inlined. Arguments are resolved where they are used, so that they
  /// mean the same as if they had been typed there.
  struct Frame {
    const Formula* body = nullptr;
    std::string_view name;
    const Frame* caller = nullptr;
    std::span<const std::string> parameters;
    std::span<const Syntax> arguments;
  };

  Tree resolve(const Syntax& syntax, Context context);
  std::vector<Tree> resolve_all(const std::vector<Syntax>& operands, Context context);
  Tree name(const Syntax& syntax, Context context);
  Tree state_name(const Syntax& syntax, const StateName& state, Context context) const;
  Tree call(const Syntax& syntax, Context context);
  std::optional<Tree> builtin(const Syntax& syntax, Context context);
  Tree braces(const Syntax& syntax, Context context);
  Tree term(Term term) const;
  Tree with(const Syntax& syntax, Context context);
  Settings changes_of(const Syntax& with, Context context);
  Tree reading(Reading reading) const;
  /// What was typed for a function's argument, if that is what the syntax names.
  static const Syntax& as_typed(const Syntax& syntax, Context context);
  Tree inline_body(const Frame& frame, Reads reads);
  double value_of(const Definition& parameter, Context context);
  [[nodiscard]] const Function* find_function(std::string_view name) const;
  [[noreturn]] void fail_unknown(const Syntax& syntax, Context context) const;

  const Scope& scope_;
  Setup setup_;
  int depth_ = 0;
  std::size_t steps_ = 0;
  bool has_read_unsettled_ = false;
  std::map<std::string, bool> compares_;
};

/// Whether the name, in any case, is that of a built-in function.
bool is_builtin(std::string_view name);
/// Whether a call of this name means WITH. A FUNCTION of the model hides it.
bool is_with(std::string_view name, const Model& model);

}  // namespace sojourn
