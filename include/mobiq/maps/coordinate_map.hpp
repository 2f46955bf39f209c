#pragma once

#include <array>
#include <cstddef>

namespace mobiq {

/// How a coordinate u in (0, 1) becomes a variable x with the weight function ρ, and which factor w
/// it contributes to the weight of the node.
enum class MapKind {
  /// x = centre - scale cot(π u), and w = ρ(x) dx/du.
  mobius,
  /// x is the u-quantile of ρ, and w = 1. For a normal ρ, x is the quantile of the normal with mean
  /// `centre` and deviation `scale`, and w is the ratio of ρ to that density.
  inverse_cdf,
  /// For a variable whose range has an end: the Möbius map gives y, and x is low + exp(y),
  /// high - exp(-y), or low + (high - low) / (1 + exp(-y)). A power or logarithm at an end then
  /// becomes a smooth tail in y.
  log_mobius
};

/// How one coordinate of the rule becomes one variable of the model.
struct CoordinateMap {
  /// The index of the model's variable, from 0.
  std::size_t variable = 0;
  MapKind kind = MapKind::inverse_cdf;
  /// The location and width of the map; see `MapKind`. For `log_mobius` they apply to y.
  double centre = 0;
  double scale = 1;
  /// Whether u is folded to 1 - |2u - 1| before the inverse CDF. This tent map makes the integrand
  /// periodic, as a lattice needs.
  bool tent = false;
  /// The least and greatest x of a `log_mobius` map. A node between a limit and an end of the range
  /// is moved to the limit, and a node between a limit and infinity gets the weight 0.
  std::array<double, 2> limits{};
  bool operator==(const CoordinateMap&) const = default;
};

}  // namespace mobiq
