#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

namespace sojourn {

/// The order matters in one place: the operations from Min to Ceil never round.
enum class Operation : std::uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Power,
  Min,
  Max,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Negate,
  Not,
  Abs,
  Floor,
  Ceil,
  Sqrt,
  Exp,
  Log,
  If,
};

/// The result of any operation but If; a unary one ignores `b`. NaN passes through comparisons
/// and logic too, so that 0/0 in a guard is reported instead of reading as false.
template <typename Real>
[[gnu::always_inline]] inline Real apply(Operation operation, Real a, Real b) {
  const auto unless_nan = [&](Real result) {
    return std::isunordered(a, b) ? std::numeric_limits<Real>::quiet_NaN() : result;
  };
  switch (operation) {
    case Operation::Add:
      return a + b;
    case Operation::Subtract:
      return a - b;
    case Operation::Multiply:
      return a * b;
    case Operation::Divide:
      return a / b;
    case Operation::Remainder:
      return std::fmod(a, b);
    case Operation::Power:
      return std::pow(a, b);
    case Operation::Min:
      return unless_nan(a < b ? a : b);
    case Operation::Max:
      return unless_nan(a < b ? b : a);
    case Operation::Less:
      return unless_nan(a < b);
    case Operation::LessEqual:
      return unless_nan(a <= b);
    case Operation::Greater:
      return unless_nan(a > b);
    case Operation::GreaterEqual:
      return unless_nan(a >= b);
    case Operation::Equal:
      return unless_nan(a == b);
    case Operation::NotEqual:
      return unless_nan(a != b);
    case Operation::And:
      return a == 0 ? 0 : unless_nan(b != 0);
    case Operation::Or:
      return a != 0 && !std::isnan(a) ? 1 : unless_nan(b != 0);
    case Operation::Negate:
      return -a;
    case Operation::Not:
      return std::isnan(a) ? a : Real(a == 0);
    case Operation::Abs:
      return std::abs(a);
    case Operation::Floor:
      return std::floor(a);
    case Operation::Ceil:
      return std::ceil(a);
    case Operation::Sqrt:
      return std::sqrt(a);
    case Operation::Exp:
      return std::exp(a);
    case Operation::Log:
      return std::log(a);
    case Operation::If:
      break;
  }
  return std::numeric_limits<Real>::quiet_NaN();
}

}  // namespace sojourn
