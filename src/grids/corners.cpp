#include "grids/corners.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"

namespace mobiq {
namespace {

/// A variable's place in the stencil of level 1, whose first is the middle. The sides are mixed, so
/// that a sum of many variables is not extreme.
std::size_t place_of(const SparseGrid& grid, std::size_t corner, std::size_t variable) {
  const std::size_t side = (RandomKey(variable).bits() + corner) % 2;
  return side == 0 ? 1 : grid.axis(variable).levels()[1].stencil.size() - 1;
}

/// The mixed difference, between the middle and a corner, in the variables of an entry.
long double difference_at(const SparseGrid& grid, const SparseGrid::Entry& entry,
                          std::span<const double> values, std::size_t corner) {
  std::vector<std::size_t> moved(entry.index.size());
  const std::vector<std::size_t> choices(moved.size(), 2);
  long double sum = 0;
  do {
    std::size_t at = 0;
    int sign = 1;
    for (std::size_t k = 0; k < moved.size(); ++k) {
      const std::size_t j = entry.index[k].variable;
      at = at * grid.axis(j).levels()[1].stencil.size() + moved[k] * place_of(grid, corner, j);
      if (moved[k] == 0) sign = -sign;
    }
    sum += sign * static_cast<long double>(values[entry.stencil[at]]);
  } while (next_tuple(moved, choices));
  return sum;
}

long double interpolant_at(const SparseGrid& grid, std::span<const double> values, double coupling,
                           std::size_t corner) {
  std::vector<long double> on_axes(grid.dim());
  long double product_model = 0;
  for (std::size_t j = 0; j < grid.dim(); ++j) {
    if (grid.on_axis(j).empty()) continue;
    on_axes[j] = difference_at(grid, grid.entries()[grid.on_axis(j)[0]], values, corner);
    product_model += (1 + coupling * product_model) * on_axes[j];
  }
  long double sum = values[0] + product_model;
  for (const SparseGrid::Entry& entry : grid.entries()) {
    if (entry.index.size() < 2 || !reaches_corners(entry.index)) continue;
    long double modelled = on_axes[entry.index[0].variable];
    for (const LevelOfVariable at : std::span(entry.index).subspan(1))
      modelled *= coupling * on_axes[at.variable];
    sum += difference_at(grid, entry, values, corner) - modelled;
  }
  return sum;
}

}  // namespace

std::vector<double> corner_nodes(const SparseGrid& grid) {
  std::vector<double> nodes;
  for (std::size_t corner = 0; corner < tested_corners; ++corner) {
    for (std::size_t j = 0; j < grid.dim(); ++j) {
      const AxisRules& axis = grid.axis(j);
      nodes.push_back(axis.node(axis.levels()[1].stencil[place_of(grid, corner, j)]));
    }
  }
  return nodes;
}

double miss_at_corners(const SparseGrid& grid, std::span<const double> values, double coupling) {
  double most = 0;
  for (std::size_t corner = 0; grid.nodes() + corner < values.size(); ++corner) {
    const double value = values[grid.nodes() + corner];
    if (!std::isfinite(value)) continue;
    const long double miss = value - interpolant_at(grid, values, coupling, corner);
    most = std::max(most, static_cast<double>(std::abs(miss)));
  }
  return most;
}

bool reaches_corners(const MultiIndex& index) {
  return std::ranges::all_of(index, [](LevelOfVariable at) { return at.level == 1; });
}

}  // namespace mobiq
