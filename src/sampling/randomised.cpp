#include "sampling/randomised.hpp"

#include "core/random.hpp"

namespace mobiq {
namespace {

/// The top bit keeps these branches of the seed apart from those of pilots and levels.
std::uint64_t branch_of_size(std::uint64_t n) { return n | std::uint64_t{1} << 63; }

}  // namespace

std::vector<std::uint64_t> randomised_sizes(std::uint64_t least, std::uint64_t last) {
  std::vector<std::uint64_t> sizes{last};
  while (sizes[0] / 2 >= least) sizes.insert(sizes.begin(), sizes[0] / 2);
  return sizes;
}

SamplingScheme randomised_scheme(SamplingScheme scheme, std::uint64_t n) {
  scheme.branch = branch_of_size(n);
  scheme.trapezoidal = true;
  return scheme;
}

Segment randomised_segment(std::uint64_t seed, std::uint64_t n, std::uint64_t replicate) {
  // The key's branch 0 is the shift.
  const __uint128_t bits = RandomKey(seed)[branch_of_size(n)][replicate][1].bits();
  const std::uint64_t choices = n - n / 2 + 1;
  return {n, replicate, 0, n / 2 + static_cast<std::uint64_t>(bits * choices >> 64)};
}

}  // namespace mobiq
