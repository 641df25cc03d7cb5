#include "solver/expression/program.h"

#include <algorithm>
#include <array>

namespace sojourn {

Program::Program(const Tree& tree) {
  if (tree.is_constant()) {
    constant_ = tree.value;
  } else {
    emit(tree, 0);
  }
}

std::vector<std::uint32_t> Program::slots_read() const {
  std::vector<std::uint32_t> slots;
  for (const Instruction& at : code_) {
    if (at.step == Step::LoadSlot || at.step == Step::WithSlot) slots.push_back(at.index);
  }
  std::ranges::sort(slots);
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
  return slots;
}

void Program::emit(const Tree& tree, std::size_t pushed) {
  if (tree.kind != Tree::Kind::Operator) {
    code_.push_back({tree.is_constant() ? Step::LoadConstant : Step::LoadSlot, Operation::Add,
                     tree.input, tree.value});
    return;
  }
  if (tree.operation == Operation::If) {
    emit_choice(tree, pushed);
    return;
  }
  // AND and OR need no jumps: nothing has side effects, and apply() ignores an unneeded operand.
  emit(tree.operands.front(), pushed);
  const Tree& right = tree.operands.back();
  if (tree.operands.size() == 1 || right.is_constant()) {
    code_.push_back({Step::WithConstant, tree.operation, 0, right.value});
  } else if (right.kind == Tree::Kind::Input) {
    code_.push_back({Step::WithSlot, tree.operation, right.input});
  } else {
    code_.push_back({Step::Push});
    stack_size_ = std::max(stack_size_, pushed + 1);
    emit(right, pushed + 1);
    code_.push_back({Step::WithPopped, tree.operation});
  }
}

void Program::emit_choice(const Tree& tree, std::size_t pushed) {
  const auto jump = [this](Step step) {
    code_.push_back({step});
    return code_.size() - 1;
  };
  const auto land = [this](std::size_t from) {
    code_[from].index = static_cast<std::uint32_t>(code_.size());
  };
  emit(tree.operands[0], pushed);
  const std::size_t undefined = jump(Step::JumpIfNan);
  const std::size_t otherwise = jump(Step::JumpIfFalse);
  emit(tree.operands[1], pushed);
  const std::size_t done = jump(Step::Jump);
  land(otherwise);
  emit(tree.operands[2], pushed);
  land(done);
  land(undefined);
}

double Program::run(StateView state) const {
  std::array<double, 8> small{};
  std::vector<double> large(stack_size_ > small.size() ? stack_size_ : 0);
  double* top = large.empty() ? small.data() : large.data();
  double accumulator = 0;
  for (std::size_t next = 0; next < code_.size();) {
    const Instruction& at = code_[next++];
    double operand = at.value;
    switch (at.step) {
      case Step::LoadConstant:
        accumulator = operand;
        continue;
      case Step::LoadSlot:
        accumulator = state[at.index];
        continue;
      case Step::Push:
        *top++ = accumulator;
        continue;
      case Step::Jump:
        next = at.index;
        continue;
      case Step::JumpIfFalse:
        next = accumulator == 0 ? at.index : next;
        continue;
      case Step::JumpIfNan:
        next = std::isnan(accumulator) ? at.index : next;
        continue;
      case Step::WithConstant:
        break;
      case Step::WithSlot:
        operand = state[at.index];
        break;
      case Step::WithPopped:
        operand = accumulator;
        accumulator = *--top;
        break;
    }
    accumulator = apply(at.operation, accumulator, operand);
  }
  return accumulator;
}

}  // namespace sojourn
