#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/statechart.h"

// The little of C, C++, Java, ECMAScript and OCL that has a meaning in the model language.
namespace sojourn::uml {

/// The text with `true`, `false`, `===`, `<>`, `this.x`, `me->x`, `Math.min`, `In('S')` and
/// `IS_IN(S)` spelt as the model language spells them. It need not be an expression, before or
/// after.
std::string in_model_language(std::string_view code);

/// A guard in the model language if that can be had, where a lone `=` compares; else as written.
std::string condition_of(std::string_view guard);

/// The actions of a body of code, without its comments.
std::vector<Action> read_code(std::string_view body, const SourceLocation& where);

struct SentSignal {
  std::string name;
  bool is_directed = false;  ///< It goes to another object.
};

/// What a statement such as `GEN(e)`, `peer.gen(new e())`, `^peer.e` or `send e to peer` sends.
std::optional<SentSignal> signal_in_code(std::string_view statement);

}  // namespace sojourn::uml
