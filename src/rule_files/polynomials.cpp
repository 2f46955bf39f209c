#include "rule_files/polynomials.hpp"

namespace mobiq::rule_files {

std::uint64_t next_primitive(std::uint64_t polynomial) {
  std::uint64_t modulus = (polynomial + 1) | 1;
  const auto times = [&](std::uint64_t a, std::uint64_t b) {
    std::uint64_t product = 0;
    for (; b > 0; b /= 2, a = times_x(a, modulus)) product ^= b % 2 * a;
    return product;
  };
  while (!has_order(times_x(1, modulus), std::bit_floor(modulus) - 1, times)) modulus += 2;
  return modulus;
}

}  // namespace mobiq::rule_files
