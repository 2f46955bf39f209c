#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/require.hpp"
#include "pde/field/expansion.hpp"
#include "pde/limits.hpp"

namespace mobiq::pde {
namespace {

/// The value at a vertex, or the mean over a cell, of data on `intervals` equal intervals.
Stencil resampled(std::size_t intervals, bool on_cells, Sites sites, std::size_t site) {
  // In these units both grids have their vertices at whole numbers.
  const std::size_t low = site * intervals, high = sites.vertices ? low : low + intervals;
  const std::size_t width = sites.cells;
  Stencil row{std::min(low / width, intervals - 1), {}};
  if (!on_cells) row.weights.push_back(0);
  for (std::size_t i = row.first; i == row.first || i * width < high; ++i) {
    const std::size_t from = std::max(low, i * width), to = std::min(high, (i + 1) * width);
    const double share =
        sites.vertices ? 1 : static_cast<double>(to - from) / static_cast<double>(intervals);
    const double along =
        static_cast<double>(from + to - 2 * i * width) / static_cast<double>(2 * width);
    if (!on_cells) row.weights.back() += share * (1 - along);
    row.weights.push_back(on_cells ? share : share * along);
  }
  return row;
}

}  // namespace

Expansion grid_expansion(std::size_t dim, const GridModes& modes) {
  require(modes.shape.size() == dim, "the modes have ", modes.shape.size(),
          " space dimensions, but the model has ", dim, "; change --model or --modes");
  require(modes.values.size() <= max_mode_values, "the modes have more than ",
          count_text(max_mode_values), " values; use fewer, or a coarser grid");
  Expansion expansion{dim};
  const std::size_t ends = modes.on_cells ? 0 : 1;
  for (std::size_t axis = 0; axis < dim; ++axis) {
    require(modes.shape[axis] > ends &&
                modes.shape[axis] <= modes.values.size() / volume(expansion.functions),
            "the modes need a value on each cell, or at two or more vertices along each axis");
    expansion.functions[axis] = modes.shape[axis];
    require(modes.shape[axis] <= max_mode_side[dim - 1], "the modes may have at most ",
            max_mode_side[dim - 1], " values along an axis; use a coarser grid");
    expansion.resolution[axis] = modes.shape[axis] - ends;
  }
  const std::size_t points = volume(expansion.functions);
  const std::size_t terms = expansion.terms = modes.values.size() / points;
  require(terms * points == modes.values.size(), "the modes have ", modes.values.size(),
          " values, which is no multiple of the ", points, " on their grid");

  ModeGroup& group = expansion.groups.emplace_back();
  group.variables.resize(terms);
  std::iota(group.variables.begin(), group.variables.end(), 0);
  group.coefficients.resize(modes.values.size());
  for (std::size_t j = 0; j < terms; ++j) {
    for (std::size_t point = 0; point < points; ++point) {
      const double value = modes.amplitude * modes.values[j * points + point];
      if (!std::isfinite(value))
        throw InputError(concat("mode ", j + 1, " has a NaN or an infinity; make it finite"));
      group.coefficients[point * terms + j] = value;
    }
  }
  expansion.basis = [functions = expansion.functions, ends](std::size_t axis, bool /*odd*/,
                                                            Sites sites, std::size_t count) {
    return AxisMap(count, functions[axis], [&](std::size_t site) {
      return resampled(functions[axis] - ends, ends == 0, sites, site);
    });
  };
  return expansion;
}

}  // namespace mobiq::pde
