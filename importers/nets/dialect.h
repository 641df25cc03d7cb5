#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "solver/expression/syntax.h"

namespace sojourn::nets {

/// The expression languages of other tools. They share one grammar, the union of theirs, and the
/// dialect settles what they spell or mean differently.
enum class Dialect : std::uint8_t {
  GreatSpn,  ///< `#P`, `If[c, a, b]`, `when c : a; ever b;`, `E{e / c}`; integers divide as such.
  TimeNet,   ///< `#P`, `IF c : a; ELSE b;`, `E{e IF c}`; measures may lack their braces.
  Pipe,      ///< `#(P)`, `#(P, Default)`, `cap(P)`; multiplicities are rounded down.
  Oris,      ///< A bare name gives a place's tokens.
};

/// With a plain space for each no-break space, as text copied from a web page has them.
std::string with_plain_spaces(std::string_view text);

/// Parses a whole expression, and throws ModelError. In the tree, names are the file's own, and:
/// - `#P` is a call of "#" on the name, and `cap(P)` likewise;
/// - every choice is a call of "If";
/// - braces with a condition have it as a second operand;
/// - a number's `name` is "real" if it has a point or an exponent.
Syntax parse_foreign(const Formula& text, Dialect dialect);

}  // namespace sojourn::nets
