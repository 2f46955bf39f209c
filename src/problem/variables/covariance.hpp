#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace mobiq {

inline constexpr std::size_t max_covariance_dim = 2000;

struct CovarianceFactor {
  /// A matrix A, row by row, with A A' the covariance. Its columns come from principal components,
  /// largest first.
  std::vector<double> matrix;
  /// The most that an entry of A A' differs from the given one, as a correlation, if that was
  /// indefinite through rounding; otherwise 0.
  double mending;
};

/// Throws InputError unless `covariance`, row by row, is symmetric, and positive semidefinite to
/// within the rounding that its digits show. Messages call it `name`.
CovarianceFactor covariance_factor(const std::vector<double>& covariance, std::size_t dim,
                                   std::string_view name = "covariance");

}  // namespace mobiq
