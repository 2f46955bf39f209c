#include "pde/mesh/interpolation.hpp"

#include <cmath>

namespace mobiq::pde {

Stencil value_stencil(std::size_t cells, double position) {
  const auto cell = static_cast<std::size_t>(position);
  if (static_cast<double>(cell) == position) return {cell, {1}};
  const std::size_t count = std::min<std::size_t>(4, cells + 1);
  Stencil stencil{std::min(cell == 0 ? 0 : cell - 1, cells + 1 - count),
                  std::vector<double>(count, 1)};
  const double t = position - static_cast<double>(stencil.first);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      const auto other = static_cast<double>(j);
      if (j != i) stencil.weights[i] *= (t - other) / (static_cast<double>(i) - other);
    }
  }
  return stencil;
}

Stencil mean_stencil(std::size_t cells, double low, double high) {
  if (low == high) return value_stencil(cells, low);
  std::vector<double> weights(cells + 1);
  for (auto cell = static_cast<std::size_t>(low); static_cast<double>(cell) < high; ++cell) {
    const double from = std::max(low, static_cast<double>(cell));
    const double to = std::min(high, static_cast<double>(cell + 1));
    // Two Gauss points are exact for a cubic.
    for (const double sign : {-1, 1}) {
      const Stencil point =
          value_stencil(cells, (from + to + sign * (to - from) / std::sqrt(3)) / 2);
      for (std::size_t i = 0; i < point.weights.size(); ++i)
        weights[point.first + i] += point.weights[i] * (to - from) / (2 * (high - low));
    }
  }
  const auto is_set = [](double weight) { return weight != 0; };
  const auto first = std::ranges::find_if(weights, is_set);
  return {static_cast<std::size_t>(first - weights.begin()),
          {first, std::find_if(weights.rbegin(), weights.rend(), is_set).base()}};
}

TensorMap between_meshes(std::size_t dim, std::size_t from_cells, std::size_t to_cells) {
  const AxisMap axis(to_cells + 1, from_cells + 1, [&](std::size_t vertex) {
    return value_stencil(from_cells,
                         static_cast<double>(vertex * from_cells) / static_cast<double>(to_cells));
  });
  return TensorMap(std::vector(dim, axis));
}

}  // namespace mobiq::pde
