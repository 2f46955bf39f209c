// Factoring by trial division, which takes up to √n steps.
#pragma once

#include <cstdint>
#include <vector>

namespace mobiq {

/// Returns the distinct prime factors, from the smallest.
inline std::vector<std::uint64_t> prime_factors(std::uint64_t n) {
  std::vector<std::uint64_t> factors;
  for (std::uint64_t p = 2; p <= n / p; ++p) {
    if (n % p == 0) factors.push_back(p);
    while (n % p == 0) n /= p;
  }
  if (n > 1) factors.push_back(n);
  return factors;
}

inline bool is_prime(std::uint64_t n) { return prime_factors(n) == std::vector{n}; }

}  // namespace mobiq
