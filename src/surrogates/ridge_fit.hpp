// A greedy fit stops where single terms no longer stand out from the residual. A smooth function
// has hundreds of such terms, whose sizes fall steadily with their degrees. So this fit takes them
// all, and holds each near 0 as firmly as its parents' sizes suggest.
#pragma once

#include "surrogates/sparse_fit.hpp"

namespace mobiq {

/// Fits of the same values, each without one fold of the nodes.
struct RidgeFits {
  std::vector<double> values;
  std::vector<unsigned> folds;
  /// The sparse fits to start from, which are those of the folds from `first_fold` on.
  std::vector<FittedPolynomial> sparse;
  unsigned first_fold = 0;
  /// Those leave residuals of the variance `noise`, in the square of `unit`.
  double unit = 1, noise = 0;
  /// Those of each fit.
  FitLimits limits;

  static auto members(auto& f) {
    return std::tie(f.values, f.folds, f.sparse, f.first_fold, f.unit, f.noise, f.limits);
  }
};

/// It returns a sparse fit again if the limits allow too few further terms.
std::vector<FittedPolynomial> ridge_fits(const Problem& problem, Nodes variables,
                                         const RidgeFits& fits);

/// The routine by which the ranks share them.
SharedWork::Part ridge_fit_of_fold(const Problem& problem, const Packed& input);

}  // namespace mobiq
