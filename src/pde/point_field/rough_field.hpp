// The part of a Matérn field that has a short range. It is periodic on a box a few times as large
// as the domain, as in circulant embedding, so it is a series of waves with independent
// coefficients.
#pragma once

#include "core/columns.hpp"
#include "pde/field/matern_covariance.hpp"
#include "pde/point_field/hartley.hpp"

namespace mobiq::pde {

/// The waves' numbers along the axes.
using Wave = std::array<std::ptrdiff_t, 3>;

struct RoughField {
  /// Takes the Gaussians that `smooth` leaves out, after setting its `most_rate`. `cells` resolve
  /// the coarsest level, and are powers of two.
  RoughField(CubeCovariance& smooth, const Index& cells);

  std::size_t dim;
  Index coarsest_cells;
  /// The period along each axis, in sides of the domain and in correlation lengths.
  Index repeats{1, 1, 1};
  std::array<double, 3> periods{};
  /// Their weights include the variance, and their rates are for the length 1.
  std::vector<Gaussian> gaussians;
  /// The largest waves, whose coefficients are variables. The coarsest level has only these. On the
  /// others, all further coefficients are pseudo-random functions of the node.
  std::vector<Wave> leading;
};

/// The waves that one level resolves, on a grid with at least four cells to each.
class RoughLevel {
 public:
  RoughLevel(const RoughField& field, std::size_t level);

  const Index& cells() const { return cells_; }
  /// In the order of `index_of`.
  const std::vector<double>& amplitudes() const { return amplitudes_; }
  Wave wave_at(std::size_t index) const;

  Columns make_scratch() const;
  /// Returns a block for each vertex of the grid, within `scratch`. `leading` has a block for each
  /// of those waves.
  const double* sample(const double* leading, const std::array<std::uint64_t, block>& seeds,
                       const Columns& scratch) const;

  /// About how many numbers a sample has at once, without making the level.
  static double numbers(const RoughField& field, std::size_t level);

 private:
  std::size_t index_of(const Wave& wave) const;
  void set_amplitudes(const RoughField& field);

  Index cells_{1, 1, 1}, waves_{1, 1, 1};
  std::vector<HartleyAxis> axes_;
  std::vector<double> amplitudes_;
  /// They are the same on every level. The coarsest has none.
  std::vector<std::uint64_t> keys_;
  std::vector<std::size_t> leading_;
};

}  // namespace mobiq::pde
