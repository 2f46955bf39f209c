// The operations of the formula language and their meaning for single numbers.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace mobiq::formula {

// clang-format off
enum class Op : std::uint8_t {
  // No operands.
  constant, column,
  // One.
  copy, negate, logical_not, square, cube, abs, sqrt, cbrt, exp, expm1, log, log1p, log2, log10,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  erf, erfc, gamma, lgamma, normcdf, norminv, floor, ceil, round, sign,
  // Two.
  add, subtract, multiply, divide, pow, min, max, mod, hypot, atan2,
  less, less_equal, greater, greater_equal, equal, not_equal, logical_and, logical_or,
  // Three.
  select,
};
// clang-format on

constexpr int arity(Op op) {
  return op < Op::copy ? 0 : op < Op::add ? 1 : op < Op::select ? 2 : 3;
}

/// Whether the last bit of an operand can make the result jump.
constexpr bool is_step(Op op) {
  return (op >= Op::floor && op <= Op::sign) || op >= Op::less || op == Op::mod ||
         op == Op::logical_not;
}

/// The result by IEEE arithmetic and the C library, except that a NaN operand always gives NaN.
/// Only the unused branch of `select` is exempt.
double apply(Op op, double a, double b = 0, double c = 0);

/// A function that a formula can call by name.
struct Function {
  std::string_view name;
  Op op;
  /// Whether it runs over an index, as `sum` does, and combines the terms with `op`.
  bool loop = false;
};

std::span<const Function> functions();
/// Null if there is none of this name.
const Function* find_function(std::string_view name);

}  // namespace mobiq::formula
