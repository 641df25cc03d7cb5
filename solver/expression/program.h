#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/expression/tree.h"

namespace sojourn {

/// A state as expressions see it: one integer for each place, variable or region.
using StateView = std::span<const std::int32_t>;

/// A state expression compiled to flat code for an accumulator machine. Safe to share between
/// threads.
class Program {
 public:
  explicit Program(double constant = 0) : constant_(constant) {}
  explicit Program(const Tree& tree);

  [[nodiscard]] bool is_constant() const { return code_.empty(); }
  double operator()(StateView state) const { return code_.empty() ? constant_ : run(state); }
  /// The slots that it may read, ascending.
  [[nodiscard]] std::vector<std::uint32_t> slots_read() const;

  bool operator==(const Program&) const = default;

 private:
  enum class Step : std::uint8_t {
    LoadConstant,
    LoadSlot,
    Push,
    WithConstant,  ///< accumulator = operation(accumulator, value)
    WithSlot,      ///< accumulator = operation(accumulator, state[index])
    WithPopped,    ///< accumulator = operation(popped, accumulator)
    Jump,
    JumpIfFalse,
    JumpIfNan,
  };
  struct Instruction {
    Step step = Step::LoadConstant;
    Operation operation = Operation::Add;
    std::uint32_t index = 0;
    double value = 0;
    bool operator==(const Instruction&) const = default;
  };

  void emit(const Tree& tree, std::size_t pushed);
  void emit_choice(const Tree& tree, std::size_t pushed);
  [[nodiscard]] double run(StateView state) const;

  std::vector<Instruction> code_;
  std::size_t stack_size_ = 0;
  double constant_ = 0;
};

}  // namespace sojourn
