// An output is the sum of one part for each level. The levels are independent of each other.
#pragma once

#include <span>

#include "statistics/series.hpp"

namespace mobiq {

/// One output on each level, the coarsest first.
using Parts = std::vector<OutputStatistics>;

/// The parts of one of the problem's outputs, at the last n of each level. Those of a derived
/// output are divided by the mass of the weights, since every output is multiplied by it in the
/// end.
Parts parts_of(const Problem& problem, std::span<const Series> levels, std::size_t output);

/// Means and biases add, and sampling errors add in squares. The other members, such as `sums` and
/// `magnitude`, are those of the first part.
OutputStatistics sum_of(const Parts& parts);

/// The mean over all levels of the output that makes a complex number with this one, if any does.
std::optional<long double> mean_of_other_part(const Problem& problem,
                                              std::span<const Series> levels, std::size_t output);

/// Turns `own`, the parts of the mean of a derived output's terms, into the parts of that output,
/// by the delta method. Each replicate becomes the linearisation at the means of all replicates, so
/// their scatter is the output's error. Returns the divisor, which it has not applied.
long double combine(const DerivedOutput& derived, Parts& own, std::span<const Parts> inputs);

}  // namespace mobiq
