// Forecasts the size of a surplus before it is paid for. All of it is heuristic.
//
// Let t_j(l) be the size on axis j at level l, measured or extrapolated. An index α is first given
// the size Π t_j(α_j), which is exact for a product of functions of one variable. The logarithm of
// its true size over that is its *surprise*. An index inherits the mean surprise of its parents off
// the axes, plus what the grid has learned about steps of its kind. A parent that is flat beside
// its child is no guide, since a factor of the model may vanish at a variable's middle.
#pragma once

#include <cmath>

#include "grids/sparse_grid.hpp"

namespace mobiq {

class SizeForecast {
 public:
  /// `sizes` has a value for each entry of the grid, which must outlive this. `least_on_axes` is
  /// what level 1 of each axis counts as at least, and sizes below `noise` are rounding error.
  SizeForecast(const SparseGrid& grid, const std::vector<double>& sizes,
               const std::vector<double>& least_on_axes, double noise);

  /// The size of an index that the grid lacks.
  double operator()(const MultiIndex& index);
  /// t_j(l), for l ≥ 1.
  double on_axis(LevelOfVariable at) { return std::exp(log_on_axis(at)); }
  /// What the product of two axes' level 1 is multiplied by, on average.
  double pair_factor() const { return std::exp(drifts_[first_pair]); }

 private:
  /// The steps that lead to an index: from two axes to their first pair, to a further variable, or
  /// only to a higher level.
  enum Step { first_pair, further_variable, higher_level };
  static Step step_to(const MultiIndex& index);

  double log_on_axis(LevelOfVariable at);
  double log_product(const MultiIndex& index);
  double inherited_surprise(const MultiIndex& index);
  double surprise(const MultiIndex& index);
  void learn(const SparseGrid& grid, const std::vector<double>& sizes, double noise);

  /// By variable, and level from 0.
  std::vector<std::vector<double>> log_axes_;
  ByMultiIndex<double> surprises_;
  std::array<double, 3> drifts_{};
  /// What each variable adds to the surprise of its first pairs.
  std::vector<double> pair_effects_;
  std::vector<bool> is_paired_;
};

}  // namespace mobiq
