#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "solver/expression/lexer.h"
#include "solver/expression/operation.h"

namespace sojourn {

/// An expression as it was typed. It may be faulty: it is parsed when the model is compiled.
struct Formula {
  std::string text;
  SourceLocation where;  ///< Of the first character; no part of equality.

  Formula() = default;
  explicit Formula(std::string typed, SourceLocation start = {})
      : text(std::move(typed)), where(std::move(start)) {}

  [[nodiscard]] bool empty() const { return text.empty(); }
  bool operator==(const Formula& other) const { return text == other.text; }
};

/// The syntax tree of an expression; its names mean nothing yet.
struct Syntax {
  enum class Kind {
    Number,
    Name,      ///< `Queue`, or `Outer.Inner` joined by its dot
    Operator,  ///< `operation` on the operands
    Call,      ///< `name(operands)`
    Braces,    ///< `name{operands}`
  };

  Kind kind = Kind::Number;
  double number = 0;
  std::string name;
  Operation operation = Operation::Add;
  std::vector<Syntax> operands;
  SourceLocation where;
  std::size_t name_begin = 0;  ///< Byte offsets of the name in the text, for renaming.
  std::size_t name_end = 0;
  int depth = 1;
};

inline constexpr int kMaxBracketDepth = 100;
inline constexpr int kMaxExpressionDepth = 1000;

/// Reads the longest expression that starts at the lexer's next token. Throws ModelError.
Syntax parse_expression(Lexer& lexer);

/// Parses a formula, which must be one whole expression. Throws ModelError.
Syntax parse_formula(const Formula& formula);

}  // namespace sojourn
