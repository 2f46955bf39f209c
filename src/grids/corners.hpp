// A grid is blind to a term that vanishes on all its nodes, as x₂²x₃² does on the axes. Random
// points show such a term only if it is larger than the error of the grid's polynomials, which can
// be far larger than that of its integral. A *corner* has every variable at a node of level 1.
// There each axis is known exactly, so whatever the grid gets wrong is an interaction that it
// lacks.
#pragma once

#include "grids/sparse_grid.hpp"

namespace mobiq {

/// The corners that are used, which lie opposite each other.
inline constexpr std::size_t tested_corners = 2;

/// Their coordinates, one corner after another.
std::vector<double> corner_nodes(const SparseGrid& grid);

/// The most by which the grid's interpolant misses an output at a corner where it is finite.
/// `values` has the output at the grid's nodes, and then at the corners. `coupling` is the product
/// model's κ, in the output's units.
double miss_at_corners(const SparseGrid& grid, std::span<const double> values, double coupling);

/// Whether an index is above level 1 nowhere, and so adds to the interpolant at a corner.
bool reaches_corners(const MultiIndex& index);

}  // namespace mobiq
