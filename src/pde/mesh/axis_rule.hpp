// A rule on [0, 1] that closes in on a function's jumps and singularities. An error that all meshes
// shared would cancel in their differences, where a multilevel run could never see it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A quadrature point on one axis, with the mesh cell that it lies in.
struct RulePoint {
  double position = 0;
  double weight = 1;
  std::size_t cell = 0;
  /// The hat functions of the cell's two ends.
  std::array<double, 2> hats{1, 0};
  /// The value here of the function that the rule was made for.
  double value = 0;
};

using AxisRule = std::vector<RulePoint>;
using AxisFunction = std::function<std::vector<double>(std::span<const double> positions)>;

/// Two Gauss points in each piece of a cell. Coarse cells have several pieces, so that all meshes
/// see a narrow feature, and a piece is halved while `function` is rough on it.
AxisRule adapted_rule(const Grid& grid, const AxisFunction& function);

/// Two Gauss points in each cell.
AxisRule rule_for_constant(const Grid& grid, double value);

/// Whether pieces were halved many times.
bool found_roughness(const AxisRule& rule, const Grid& grid);

}  // namespace mobiq::pde
