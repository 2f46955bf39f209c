// The modes of a random field, as sums of products of functions of x, y and z. It knows no mesh.
#pragma once

#include <functional>
#include <vector>

#include "pde/field/matern_covariance.hpp"
#include "pde/mesh/tensor_map.hpp"

namespace mobiq::pde {

/// Where along an axis a field is wanted: on the cells of an even mesh, or at its vertices.
struct Sites {
  std::size_t cells;
  bool vertices = false;

  std::size_t count() const { return cells + (vertices ? 1 : 0); }
  /// Of the vertex or the midpoint, in half cells.
  std::size_t half_steps(std::size_t site) const { return 2 * site + (vertices ? 0 : 1); }
  double position(std::size_t site) const {
    return static_cast<double>(half_steps(site)) / static_cast<double>(2 * cells);
  }
};

/// The modes of one symmetry, as combinations of products of the basis functions of the axes.
struct ModeGroup {
  /// The variable that multiplies each mode.
  std::vector<std::size_t> variables{};
  /// For each product of functions, x fastest, a row with an entry for each of the variables.
  std::vector<double> coefficients{};
  /// If this is not empty, mode j is the single product `products[j]` times `coefficients[j]`.
  std::vector<std::size_t> products{};
};

/// A random field g = Σ x_j ψ_j of `terms` modes in `dim` space dimensions.
struct Expansion {
  std::size_t dim = 1;
  std::size_t terms = 0;
  /// The number of basis functions along each axis, in each group.
  Index functions{1, 1, 1};
  /// There is one group, or 2^dim if the field is *mirrored*. The modes of group p are then odd
  /// about the middle of axis a if bit a of p is set, and even otherwise. So half of the sites
  /// along each axis determine the rest.
  std::vector<ModeGroup> groups{};
  /// Gives the matrix that takes the even or the odd functions of an axis to its first `count`
  /// sites.
  std::function<AxisMap(std::size_t axis, bool odd, Sites sites, std::size_t count)> basis{};
  /// Enough cells along each axis for their vertices to find a mode's extremes.
  Index resolution{1, 1, 1};

  bool mirrored() const { return groups.size() > 1; }
};

/// The sine modes, which a mesh samples at its cells' midpoints.
Expansion sine_expansion(std::size_t dim, const SineSeries& series);

/// The user's modes, which a mesh averages over its cells.
Expansion grid_expansion(std::size_t dim, const GridModes& modes);

/// The leading eigenpairs of a covariance.
struct KarhunenLoeve {
  /// The modes, scaled by the roots of their eigenvalues. A mesh averages them over its cells.
  Expansion expansion;
  /// Largest first; 0 for those lost in rounding, whose modes are 0 too.
  std::vector<double> eigenvalues;
};

/// These throw InputError. The second is on the unit cube.
KarhunenLoeve matern_expansion(const CubeCovariance& covariance, std::size_t terms);
KarhunenLoeve matern_expansion(std::size_t dim, const MaternField& field);

/// All modes of a smooth part that have over 1e-8 of the variance; perhaps none.
Expansion whole_expansion(const CubeCovariance& smooth);

/// Lines that say how much of the variance the modes have.
std::vector<std::string> describe_truncation(const std::vector<double>& eigenvalues,
                                             double variance);

/// The first `count` triples of whole numbers from `least` up, by their length and then by z, y
/// and x. Axes from `dim` on stay at 0.
std::vector<Index> shortest_wave_numbers(std::size_t dim, std::size_t least, std::size_t count);

}  // namespace mobiq::pde
