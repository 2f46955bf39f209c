// A search on the rank of x among all doubles crosses any range of sizes in 64 halvings.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

namespace mobiq {

/// Neighbouring doubles have neighbouring ranks.
inline std::int64_t rank_of(double x) {
  const auto size = std::bit_cast<std::int64_t>(std::abs(x));
  return x < 0 ? -size : size;
}

inline double of_rank(std::int64_t rank) {
  const auto size = std::bit_cast<double>(std::abs(rank));
  return rank < 0 ? -size : size;
}

}  // namespace mobiq
