// The mean of one output over the random points, less whatever control variate helps. Two are on
// offer, one on top of the other: the grid's expansion, and a cross-fitted polynomial. Each must
// clearly lower the scatter of the blocks, or is left out.
#pragma once

#include "grids/surpluses.hpp"
#include "methods/few_solves/verdict/blocks.hpp"
#include "surrogates/cross_fit.hpp"

namespace mobiq {

/// The nodes of the random points; then those of earlier ones, which only serve the fit; then those
/// of the rays, which only test it.
struct FitNodes {
  /// `earlier` must not be rotated. `tail_rays` must outlive this.
  FitNodes(const Problem& problem, const RandomPoints& random, const RandomPoints& earlier,
           const TailRays& tail_rays);

  Nodes variables() const { return columns.nodes(folds.size()); }

  Columns columns;
  std::vector<unsigned> folds;
  /// How many of them are the random points', and how many come before the rays'.
  std::size_t random_points, before_rays;
  const TailRays& rays;
};

struct ControlledMean {
  OutputStatistics statistics;
  /// The error that the estimate is likely to have, which is less than its interval allows for.
  double likely_error = 0;
  /// The sampling error that the mean has without a control variate.
  long double plain_error = 0;
  /// The deviation of the output, that of the output less the grid's expansion, and the least that
  /// any control leaves.
  double deviation = 0, left_by_grid = 0, least_left = 0;
  /// What the control variate is made of.
  bool uses_grid = false;
  std::size_t fitted_terms = 0;
};

/// `values` has the output at each of `nodes`. `grid` is null if there is none. `work` bounds the
/// multiply-adds of the fit.
ControlledMean controlled_mean(const Blocks& blocks, const FitNodes& nodes, std::size_t output,
                               const std::vector<double>& values, const Surpluses* grid,
                               double work);

}  // namespace mobiq
