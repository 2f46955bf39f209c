#include "maps/log_axis.hpp"

#include <algorithm>

namespace mobiq {

std::array<double, 2> innermost_nodes(const Density& density) {
  return innermost_nodes(density.low.x, density.high.x);
}

double to_log_axis(const Density& density, double x) {
  const auto [least, greatest] = innermost_nodes(density);
  x = std::clamp(x, least, greatest);
  return (std::isfinite(density.low.x) ? std::log(x - density.low.x) : 0) -
         (std::isfinite(density.high.x) ? std::log(density.high.x - x) : 0);
}

double from_log_axis(const Density& density, double y) {
  const double low = density.low.x, high = density.high.x;
  double x = std::isfinite(low) ? low + std::exp(y) : high - std::exp(-y);
  if (is_bounded(density)) {
    const double distance = (high - low) / (1 + std::exp(std::abs(y)));
    x = y < 0 ? low + distance : high - distance;
  }
  const auto [least, greatest] = innermost_nodes(density);
  return std::clamp(x, least, greatest);
}

double log_axis_log_slope(const Density& density, double y) {
  if (!is_bounded(density)) return std::isfinite(density.low.x) ? y : -y;
  return std::log(density.high.x - density.low.x) - std::abs(y) -
         2 * std::log1p(std::exp(-std::abs(y)));
}

}  // namespace mobiq
