#pragma once

#include <array>
#include <cstddef>

namespace mobiq {

enum class MapKind {
  /// x = centre - scale cot(π u), with the weight ρ(x) dx/du.
  mobius,
  /// The inverse CDF of ρ, with the weight 1. For a normal ρ, that of the normal with this centre
  /// and scale, with the ratio of the two densities as the weight.
  inverse_cdf,
  /// For a variable whose range has an end: the Möbius map gives y, and x is low + exp(y),
  /// high - exp(-y), or low + (high - low) / (1 + exp(-y)). A power or logarithm at an end then
  /// becomes a smooth tail in y.
  log_mobius
};

/// How one coordinate of the rule becomes one variable of the model.
struct CoordinateMap {
  std::size_t variable = 0;  ///< from 0
  MapKind kind = MapKind::inverse_cdf;
  double centre = 0;
  double scale = 1;
  /// Folds u to 1 - |2u - 1| before the inverse CDF, which makes the integrand periodic.
  bool tent = false;
  /// The least and greatest x of a `log_mobius` map. A node between a limit and an end of the range
  /// is moved to the limit, and a node between a limit and infinity gets the weight 0.
  std::array<double, 2> limits{};
  bool operator==(const CoordinateMap&) const = default;
};

}  // namespace mobiq
