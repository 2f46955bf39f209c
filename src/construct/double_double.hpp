// Numbers of about 106 bits, as the sum of two doubles (Dekker, 1971). Only IEEE sums and products
// are used, so every machine gives the same bits, which long double does not promise.
#pragma once

namespace mobiq::construct {

/// The number high + low, where low is below the last bit of high.
struct DoubleDouble {
  double high = 0;
  double low = 0;

  constexpr DoubleDouble(double leading = 0, double trailing = 0) : high(leading), low(trailing) {}
  constexpr explicit operator double() const { return high; }
};

constexpr DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

/// `exact_sum` for |large| >= |small|.
constexpr DoubleDouble ordered_sum(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

constexpr DoubleDouble exact_product(double a, double b) {
  const auto top_half = [](double x) {
    const double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
  };
  const double a_top = top_half(a), a_rest = a - a_top;
  const double b_top = top_half(b), b_rest = b - b_top;
  const double product = a * b;
  return {product, a_top * b_top - product + a_top * b_rest + a_rest * b_top + a_rest * b_rest};
}

/// The error is relative to the operands, not to the sum.
constexpr DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = exact_sum(a.high, b.high);
  return ordered_sum(sum.high, sum.low + (a.low + b.low));
}

constexpr DoubleDouble operator-(DoubleDouble a, DoubleDouble b) {
  return a + DoubleDouble(-b.high, -b.low);
}

constexpr DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble product = exact_product(a.high, b.high);
  return ordered_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

constexpr DoubleDouble operator/(DoubleDouble a, double b) {
  const double quotient = a.high / b;
  return ordered_sum(quotient, (a - exact_product(quotient, b)).high / b);
}

/// `x` times a power of two.
constexpr DoubleDouble scaled(DoubleDouble x, double power) {
  return {x.high * power, x.low * power};
}
constexpr double scaled(double x, double power) { return x * power; }

}  // namespace mobiq::construct
