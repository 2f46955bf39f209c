#include "formula/operation.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace mobiq::formula {
namespace {

constexpr auto function_table = std::to_array<Function>({{"sum", Op::add, true},
                                                         {"prod", Op::multiply, true},
                                                         {"max_over", Op::max, true},
                                                         {"min_over", Op::min, true},
                                                         {"abs", Op::abs},
                                                         {"sqrt", Op::sqrt},
                                                         {"cbrt", Op::cbrt},
                                                         {"exp", Op::exp},
                                                         {"expm1", Op::expm1},
                                                         {"log", Op::log},
                                                         {"log1p", Op::log1p},
                                                         {"log2", Op::log2},
                                                         {"log10", Op::log10},
                                                         {"sin", Op::sin},
                                                         {"cos", Op::cos},
                                                         {"tan", Op::tan},
                                                         {"asin", Op::asin},
                                                         {"acos", Op::acos},
                                                         {"atan", Op::atan},
                                                         {"sinh", Op::sinh},
                                                         {"cosh", Op::cosh},
                                                         {"tanh", Op::tanh},
                                                         {"asinh", Op::asinh},
                                                         {"acosh", Op::acosh},
                                                         {"atanh", Op::atanh},
                                                         {"erf", Op::erf},
                                                         {"erfc", Op::erfc},
                                                         {"floor", Op::floor},
                                                         {"ceil", Op::ceil},
                                                         {"round", Op::round},
                                                         {"gamma", Op::gamma},
                                                         {"lgamma", Op::lgamma},
                                                         {"normcdf", Op::normcdf},
                                                         {"norminv", Op::norminv},
                                                         {"sign", Op::sign},
                                                         {"pow", Op::pow},
                                                         {"min", Op::min},
                                                         {"max", Op::max},
                                                         {"mod", Op::mod},
                                                         {"hypot", Op::hypot},
                                                         {"atan2", Op::atan2},
                                                         {"ln", Op::log},
                                                         {"if", Op::select}});

double log_gamma(double x) {
  int sign = 0;  // std::lgamma writes this to a global, which threads would share.
  return lgamma_r(x, &sign);
}

double normal_cdf(double x) {
  constexpr double root_half = std::numbers::sqrt2 / 2;
  constexpr double root_half_low = -4.833646656726457e-17;
  const double z = -x * root_half;
  const double rough = std::erfc(z) / 2;
  if (x > -1 || rough == 0) return rough;
  // The left tail magnifies the rounding of z by x^2.
  const double lost = std::fma(-x, root_half, -z) - x * root_half_low;
  return rough - lost * std::numbers::inv_sqrtpi * std::exp(-z * z);
}

double normal_quantile(double p) {
  if (p <= 0 || p >= 1) return p == 0 ? -HUGE_VAL : p == 1 ? HUGE_VAL : std::nan("");
  const long double score = -std::numbers::sqrt2_v<long double> * boost::math::erfc_inv(2.0L * p);
  return static_cast<double>(score) + 0.0;
}

double floored_mod(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

}  // namespace

double apply(Op op, double a, double b, double c) {
  if (std::isnan(a)) return a;
  if (arity(op) == 2 && std::isnan(b)) return b;
  // clang-format off
  switch (op) {
    case Op::constant:
    case Op::column:
    case Op::copy: return a;
    case Op::negate: return -a;
    case Op::logical_not: return a == 0;
    case Op::square: return a * a;
    case Op::cube: return a * a * a;
    case Op::abs: return std::abs(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::cbrt: return std::cbrt(a);
    case Op::exp: return std::exp(a);
    case Op::expm1: return std::expm1(a);
    case Op::log: return std::log(a);
    case Op::log1p: return std::log1p(a);
    case Op::log2: return std::log2(a);
    case Op::log10: return std::log10(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tan: return std::tan(a);
    case Op::asin: return std::asin(a);
    case Op::acos: return std::acos(a);
    case Op::atan: return std::atan(a);
    case Op::sinh: return std::sinh(a);
    case Op::cosh: return std::cosh(a);
    case Op::tanh: return std::tanh(a);
    case Op::asinh: return std::asinh(a);
    case Op::acosh: return std::acosh(a);
    case Op::atanh: return std::atanh(a);
    case Op::erf: return std::erf(a);
    case Op::erfc: return std::erfc(a);
    case Op::floor: return std::floor(a);
    case Op::ceil: return std::ceil(a);
    case Op::round: return std::round(a);
    case Op::gamma: return std::tgamma(a);
    case Op::lgamma: return log_gamma(a);
    case Op::normcdf: return normal_cdf(a);
    case Op::norminv: return normal_quantile(a);
    case Op::sign: return (a > 0) - (a < 0);
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::pow: return std::pow(a, b);
    case Op::min: return a < b ? a : b;
    case Op::max: return a > b ? a : b;
    case Op::mod: return floored_mod(a, b);
    case Op::hypot: return std::hypot(a, b);
    case Op::atan2: return std::atan2(a, b);
    case Op::less: return a < b;
    case Op::less_equal: return a <= b;
    case Op::greater: return a > b;
    case Op::greater_equal: return a >= b;
    case Op::equal: return a == b;
    case Op::not_equal: return a != b;
    case Op::logical_and: return a != 0 && b != 0;
    case Op::logical_or: return a != 0 || b != 0;
    case Op::select: return a != 0 ? b : c;
  }
  // clang-format on
  return std::nan("");
}

std::span<const Function> functions() { return function_table; }

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(function_table, name, &Function::name);
  return found == function_table.end() ? nullptr : found;
}

}  // namespace mobiq::formula
