// Polynomials with binary coefficients, each stored as its value at 2.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/primes.hpp"

namespace mobiq::rule_files {

/// The degree, or -1 for the zero polynomial.
constexpr int degree_of(std::uint64_t polynomial) {
  return static_cast<int>(std::bit_width(polynomial)) - 1;
}

/// x times `polynomial`, modulo `modulus`. The polynomial must have the lower degree.
constexpr std::uint64_t times_x(std::uint64_t polynomial, std::uint64_t modulus) {
  return std::min(2 * polynomial, (2 * polynomial) ^ modulus);
}

/// Whether the powers of `base` under `times` have the period `order` and no shorter one.
template <class Times>
bool has_order(std::uint64_t base, std::uint64_t order, const Times& times) {
  const auto is_one = [&](std::uint64_t exponent) {
    std::uint64_t power = 1;
    for (std::uint64_t square = base; exponent > 0; exponent /= 2) {
      if (exponent % 2 == 1) power = times(power, square);
      square = times(square, square);
    }
    return power == 1;
  };
  return is_one(order) && std::ranges::none_of(prime_factors(order),
                                               [&](std::uint64_t p) { return is_one(order / p); });
}

/// The smallest primitive polynomial above `polynomial`, which is at least 1.
std::uint64_t next_primitive(std::uint64_t polynomial);

}  // namespace mobiq::rule_files
