// An output is the sum of one part for each level. The levels are independent of each other.
#pragma once

#include <span>

#include "statistics/series.hpp"

namespace mobiq {

using Parts = std::vector<OutputStatistics>;

/// At the last n of each level. A variance is that under the weight divided by its mass.
Parts parts_of(const Problem& problem, std::span<const Series> levels, std::size_t output);

/// Its `sums` and `magnitude` are those of the first part.
OutputStatistics sum_of(const Parts& parts);

/// The mean over all levels of the output that makes a complex number with this one, if any does.
std::optional<long double> mean_of_other_part(const Problem& problem,
                                              std::span<const Series> levels, std::size_t output);

/// Turns the parts of the mean of f² into those of the variance of f, given those of its mean. Each
/// replicate then estimates the mean of (f - m)², for the m of all, so their scatter is its error.
void squares_to_variance(Parts& squares, const Parts& values);

}  // namespace mobiq
