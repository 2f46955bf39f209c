// Statistics from values that a run has kept, where it would otherwise use sums. All nodes have the
// weight 1. A column of values holds the problem's replicates one after another, `size` of each.
#pragma once

#include <span>

#include "statistics/replicates.hpp"

namespace mobiq {

TermSums sums_of(std::span<const double> values);

/// The mean of a value at each of the leading points of a digital sequence. Unless their number is
/// a power of 2, the points are nets of several sizes, and a point of a small net counts for less.
long double mean_of_sequence(std::span<const double> values);
/// What each of so many points counts for in that mean.
std::vector<double> shares_of_sequence(std::size_t points);

/// The statistics of each column at `size`, after those at a few halvings of it for the checks.
std::vector<Statistics> history_of_values(const Problem& problem, const Plan& plan,
                                          std::span<const std::vector<double>> columns,
                                          std::size_t size);

/// The statistics of an output less a control variate, with the allowances of any other run. The
/// residuals' range stands for the largest jump in them. Any that follow the replicates count only
/// there. A polynomial has all moments, so the residuals have the index of the output's tail, if
/// that is `measured`.
OutputStatistics statistics_of_residuals(const Problem& problem, const Plan& plan,
                                         std::span<const double> residuals, std::size_t size,
                                         std::optional<long double> measured = {});

}  // namespace mobiq
