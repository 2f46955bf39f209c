// The randomised rule of Suzuki, Hyvönen and Karvonen (arXiv 2407.13650, section 4). A replicate is
// the shifted trapezoidal rule of M nodes, with M uniform on floor(n / 2)..n. Its rules for two n
// share no nodes, so each n is a stream of its own.
#pragma once

#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// `last` and its halves, rounded down, that are `least` or more; the smallest first.
std::vector<std::uint64_t> randomised_sizes(std::uint64_t least, std::uint64_t last);

SamplingScheme randomised_scheme(SamplingScheme scheme, std::uint64_t n);

/// All M nodes of one replicate.
Segment randomised_segment(std::uint64_t seed, std::uint64_t n, std::uint64_t replicate);

}  // namespace mobiq
