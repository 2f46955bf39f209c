#pragma once

#include <cstdint>
#include <vector>

#include "construct/weights.hpp"

namespace mobiq::construct {

/// The search for an n that is neither prime nor a power of two. Each component is the best of the
/// unused candidates coprime to n: all of them up to n = 5,000 at least, beyond that a fresh sample
/// of 32 or more. Only the options' points, dimension, smoothness and progress are read.
template <class Real>
std::vector<std::uint64_t> sampled_search(const SearchOptions& options, const Weights& weights);

}  // namespace mobiq::construct
