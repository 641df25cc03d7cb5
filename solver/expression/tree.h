#pragma once

#include <cstdint>
#include <vector>

#include "solver/expression/operation.h"

namespace sojourn {

/// An expression whose names are resolved: parameters are numbers, functions are inlined, and
/// what is left to read are numbered inputs. In a state expression those are the state's slots;
/// in a measure, its E{}, X{}, A{} and T{} terms.
struct Tree {
  enum class Kind : std::uint8_t { Constant, Input, Operator };

  Kind kind = Kind::Constant;
  Operation operation = Operation::Add;
  std::uint32_t input = 0;
  double value = 0;
  std::vector<Tree> operands;
  std::uint32_t nodes = 1;
  int depth = 1;

  static Tree constant(double value);
  static Tree read(std::uint32_t input);
  /// The operation on its one, two or (If) three operands, folded where they are constant.
  static Tree combine(Operation operation, std::vector<Tree> operands);
  static Tree combine(Operation operation, Tree left, Tree right);

  [[nodiscard]] bool is_constant() const { return kind == Kind::Constant; }
  bool operator==(const Tree&) const = default;
};

}  // namespace sojourn
