#pragma once

#include "problem/variables/covariance.hpp"

namespace mobiq {

/// The sets of variables that `matrix` joins, directly or through others, by their first members.
std::vector<std::vector<std::size_t>> dependent_sets(const std::vector<double>& matrix,
                                                     std::size_t dim);

/// A factor of the correlation matrix that mixes only variables that depend on each other. Throws
/// InputError unless it is one.
CovarianceFactor correlation_factor(const std::vector<double>& correlation, std::size_t dim);

}  // namespace mobiq
