// Laplace's approximation of a posterior, from values of the log-likelihood in place of
// derivatives.
#pragma once

#include <optional>

#include "mixtures/mixture.hpp"

namespace mobiq {

struct LaplaceFit {
  /// The standard normal times the fitted likelihood to the `power`, normalised.
  NormalComponent normal;
  /// It is at most 1, and as high as the fit's residuals allow.
  double power = 0;
};

/// Fits a quadratic by least squares, in as many of the variables that matter most as the points
/// can determine. There is none if they are too few.
std::optional<LaplaceFit> laplace_fit(const std::vector<std::span<const double>>& points,
                                      const Vector& log_likelihoods);

}  // namespace mobiq
