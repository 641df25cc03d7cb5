#include "solver/expression/tree.h"

#include <algorithm>
#include <utility>

namespace sojourn {

Tree Tree::constant(double value) {
  Tree tree;
  tree.value = value;
  return tree;
}

Tree Tree::read(std::uint32_t input) {
  Tree tree;
  tree.kind = Kind::Input;
  tree.input = input;
  return tree;
}

Tree Tree::combine(Operation operation, std::vector<Tree> operands) {
  const Tree& first = operands.front();
  if (operation == Operation::If && first.is_constant()) {
    return std::move(operands[std::isnan(first.value) ? 0 : (first.value != 0 ? 1 : 2)]);
  }
  if (std::ranges::all_of(operands, &Tree::is_constant)) {
    return constant(apply(operation, first.value, operands.back().value));
  }
  Tree tree;
  tree.kind = Kind::Operator;
  tree.operation = operation;
  for (const Tree& operand : operands) {
    tree.nodes += operand.nodes;
    tree.depth = std::max(tree.depth, operand.depth + 1);
  }
  tree.operands = std::move(operands);
  return tree;
}

Tree Tree::combine(Operation operation, Tree left, Tree right) {
  std::vector<Tree> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return combine(operation, std::move(operands));
}

}  // namespace sojourn
