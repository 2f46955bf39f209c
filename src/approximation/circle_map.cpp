#include "approximation/circle_map.hpp"

#include <algorithm>
#include <numbers>

#include "core/require.hpp"
#include "maps/node_map.hpp"

namespace mobiq {

CircleMap::CircleMap(ApproximationOptions options) : options_(std::move(options)) {
  const Density& density = options_.weight.density();
  const bool named = !density.is_known_by_values();
  map_ = {0, MapKind::mobius, options_.centre.value_or(named ? density.location : 0),
          options_.scale.value_or(named ? density.scale : 1)};
  options_.centre = map_.centre;
  options_.scale = map_.scale;
  require(options_.points >= 1 && options_.points <= max_approximation_points,
          "an approximation needs --points from 1 to ", count_text(max_approximation_points));
  require(options_.exponent >= 1 && options_.exponent <= 1000,
          "--exponent, the p of the norm, must be from 1 to 1000, not ", options_.exponent);
  require(map_.scale >= 1e-100 && map_.scale <= 1e100,
          "--scale must be positive, from 1e-100 to 1e100, not ", map_.scale);
  require(std::abs(map_.centre) <= 1e100, "--centre must be at most 1e100");
  require(!density.is_uniform(),
          "an approximation needs a weight on the whole line, not a uniform one; change --weight");
  // Nodes are dropped below a run's default weight of 1e-200, but for a large p only where the root
  // of the weight is negligible too.
  least_root_ = std::min(std::pow(1e-200, 1 / options_.exponent), 1e-30);
}

double CircleMap::node(std::size_t j) const {
  // Each angle is measured from the nearest of the poles and the zero, where it is exact.
  const auto n = static_cast<double>(options_.points), index = static_cast<double>(j);
  const auto tangent = [&](double steps) { return std::tan(std::numbers::pi * steps / n); };
  if (4 * index < n) return at_scales(-1 / tangent(index));
  return at_scales(4 * index > 3 * n ? 1 / tangent(n - index) : tangent(index - n / 2));
}

double CircleMap::offset(double x) const {
  return std::atan((x - map_.centre) / map_.scale) / std::numbers::pi;
}

std::vector<double> CircleMap::roots(std::span<const double> x) const {
  std::vector<double> room(padded(x.size())), roots(x.size());
  std::transform(x.begin(), x.end(), room.begin(),
                 [](double at) { return std::isfinite(at) ? at : 0; });
  add_log_weights(map_, options_.weight.density(), {room.data(), x.size()}, roots.data());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double root = std::exp(roots[i] / options_.exponent);
    roots[i] = std::isfinite(x[i]) && std::isfinite(root) && root >= least_root_ ? root : 0;
  }
  return roots;
}

}  // namespace mobiq
