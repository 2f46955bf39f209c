#include "maps/node_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "maps/kernels.hpp"
#include "maps/log_axis.hpp"
#include "mobiq/core/batch.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

/// Whether `x` lies between a limit of a `log_mobius` map and infinity.
bool is_out_of_reach(const CoordinateMap& map, const Density& density, double x) {
  return (x < map.limits[0] && std::isinf(density.low.x)) ||
         (x > map.limits[1] && std::isinf(density.high.x));
}

}  // namespace

CoordinateMap natural_map(const Density& density, std::size_t variable, bool tent) {
  return {variable, MapKind::inverse_cdf, density.location, density.scale, tent};
}

bool is_weighted(const CoordinateMap& map, const Density& density) {
  return is_mobius(map) ||
         (density.is_normal() && (map.centre != density.location || map.scale != density.scale));
}

void add_log_weights(const CoordinateMap& map, const Density& density, std::span<const double> x,
                     double* logarithms) {
  if (!is_weighted(map, density)) return;
  std::vector<double> values(density.values ? padded(x.size()) : 0);
  if (density.values) DensityValues(density.values)(x, values.data());
  const double constant = is_mobius(map) ? static_cast<double>(density.log_constant) +
                                               std::log(std::numbers::pi * map.scale)
                                         : std::log(map.scale / density.scale);
  const bool logarithmic = map.kind == MapKind::log_mobius;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double y = logarithmic ? to_log_axis(density, x[i]) : x[i];
    const double t = (y - map.centre) / map.scale;
    const double shape =
        density.is_known_by_values() ? std::log(values[i]) : log_shape(density, x[i]);
    logarithms[i] += constant + shape + (is_mobius(map) ? std::log1p(t * t) : t * t / 2);
    if (!logarithmic) continue;
    // The map has the density 0 beyond its limits, so the weight there is infinite. A finite
    // logarithm, far above any other, keeps sums and differences of these from becoming NaN.
    constexpr double log_of_enormous = 1e4;
    logarithms[i] +=
        is_out_of_reach(map, density, x[i]) ? log_of_enormous : log_axis_log_slope(density, y);
  }
}

NodeMap::NodeMap(std::vector<CoordinateMap> maps, std::vector<Weight> weights, double min_weight,
                 std::size_t capacity)
    : maps_(std::move(maps)),
      weights_(std::move(weights)),
      min_weight_(min_weight),
      logarithm_(1, capacity),
      factor_(1, capacity),
      scratch_(1, capacity) {
  long double log_constant = 0;
  for (const CoordinateMap& map : maps_) {
    const Density& density = weights_[map.variable].density();
    if (!is_weighted(map, density)) continue;
    weighted_ = true;
    const long double scale = map.scale;
    if (map.kind == MapKind::log_mobius && is_bounded(density))
      log_constant += std::log(static_cast<long double>(density.high.x - density.low.x));
    log_constant += is_mobius(map)
                        ? density.log_constant + std::log(std::numbers::pi_v<long double> * scale)
                        : std::log(scale / density.scale);
    if (density.values) by_values_.try_emplace(&density, density.values);
  }
  log_constant_ = static_cast<double>(log_constant);
}

void NodeMap::begin(std::size_t count) {
  count_ = count;
  factors_ = 0;
  if (!weighted_) return;
  fill(0, count, logarithm_[0]);
  fill(1, count, factor_[0]);
}

void NodeMap::map(std::size_t coordinate, std::uint64_t* cube, double* x) {
  const CoordinateMap& map = maps_[coordinate];
  const Density& density = weights_[map.variable].density();
  if (map.kind == MapKind::inverse_cdf) {
    if (map.tent) fold_tent(cube, count_);
    if (!is_weighted(map, density)) return inverse_cdf(density, cube, count_, x);
    inverse_cdf(density, map.centre, map.scale, cube, count_, x);
    add_normal_ratio(density, map.centre, map.scale, x, count_, logarithm_[0]);
    return;
  }
  // Each factor 1 + t² is below 2^127, and a double holds up to 2^1024.
  constexpr unsigned factors_that_fit_a_double = 8;
  if (factors_ == factors_that_fit_a_double) {
    move_to_logarithm(factor_[0], count_, logarithm_[0]);
    factors_ = 0;
  }
  ++factors_;
  const MobiusBatch batch{map.centre, map.scale, cube, count_, x, factor_[0]};
  const bool logarithmic = map.kind == MapKind::log_mobius;
  if (density.is_normal() && !logarithmic)
    return map_mobius_on_normal(batch, density, logarithm_[0]);
  map_mobius(batch, scratch_[0]);
  if (logarithmic) map_log_axis(density, count_, x, logarithm_[0]);
  for (std::size_t i = 0; logarithmic && i < count_; ++i) {
    if (!is_out_of_reach(map, density, x[i])) continue;
    // The weight's formula may overflow so far out.
    x[i] = std::clamp(x[i], map.limits[0], map.limits[1]);
    logarithm_[0][i] = -HUGE_VAL;
  }
  if (density.is_known_by_values()) {
    by_values_.at (&density)({x, count_}, scratch_[0]);
    move_to_logarithm(scratch_[0], count_, logarithm_[0]);
  } else if (logarithmic) {
    add_log_shape(density, x, count_, logarithm_[0]);
  } else {
    add_log_shape(density, map.centre, map.scale, scratch_[0], count_, logarithm_[0]);
  }
  for (std::size_t i = 0; logarithmic && i < count_; ++i)
    x[i] = std::clamp(x[i], map.limits[0], map.limits[1]);
}

void NodeMap::finish(double* weights) {
  if (!weighted_) {
    fill(1, count_, weights);
    return;
  }
  exponentiate_weights({logarithm_[0], factor_[0]}, log_constant_, min_weight_, count_, weights);
}

}  // namespace mobiq
