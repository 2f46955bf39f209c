// The Matérn correlation as a mixture of Gaussians, each of which is a product over the axes.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "mobiq/pde/diffusion.hpp"

namespace mobiq::pde {

/// weight exp(-rate distance²).
struct Gaussian {
  double weight, rate;
};

/// The correlation is the mean of exp(-ν r² / (2 s length²)) over a Gamma(ν) variable s. This is
/// the trapezoidal rule in log s, as far out as terms count in an integral over `dim` dimensions.
std::vector<Gaussian> gaussian_mixture(std::size_t dim, double smoothness, double length);

/// The correlation length along each of `dim` axes. Throws InputError for a bad parameter.
std::array<double, 3> matern_lengths(std::size_t dim, const MaternField& field);

/// A Matérn covariance on the unit cube, or the smooth part of one.
struct CubeCovariance {
  std::size_t dim = 1;
  std::array<double, 3> lengths{};
  double smoothness = 1.5, variance = 1;
  /// The Gaussians whose rate is higher than this, for the length 1, are left out.
  double most_rate = HUGE_VAL;
};

}  // namespace mobiq::pde
