// The usual check judges a tail by the largest term of each replicate, which is far too noisy for
// blocks of a few points. A run of few solves has its rays and all its values instead.
#pragma once

#include "methods/few_solves/tail_rays.hpp"

namespace mobiq {

/// Hill's estimate of the index of the tail of |values|, from about the root of their number. It is
/// NaN if too many are 0.
double hill_index(std::span<const double> values);

/// The index of an output's tail, if the rays or its largest values show it to be clearly heavy or
/// clearly light. Otherwise it is empty, and the usual check decides.
std::optional<long double> settled_tail(const Problem& problem,
                                        const std::optional<MeasuredTail>& on_rays,
                                        std::span<const double> values);

}  // namespace mobiq
