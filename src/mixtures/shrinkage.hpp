// In many variables, an estimated vector is mostly noise. Each bit of noise in the mean of a
// proposal multiplies the variance of its weights, so estimates are shrunk toward 0.
#pragma once

#include "mixtures/mixture.hpp"

namespace mobiq {

/// Each entry has an independent error of deviation `noise`. The entries are shrunk alike if most
/// are real, and the small ones are dropped if few are, whichever has the lower risk by Stein's
/// unbiased estimate.
Vector shrunk(Vector estimate, double noise);

/// The gradient of a linear trend through the values, less what noise explains. The points should
/// scatter about alike in all variables. They may be fewer than the variables if few of those
/// matter.
Vector shrunk_slopes(const std::vector<std::span<const double>>& points, const Vector& values);

}  // namespace mobiq
