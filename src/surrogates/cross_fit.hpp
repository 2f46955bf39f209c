// A polynomial that is fitted to the nodes that it serves flatters itself. So the nodes are cut
// into folds, and each fold gets the polynomial that was fitted to the others. Its mean is exactly
// 0, so it is a control variate, and its residuals are honest.
#pragma once

#include "surrogates/sparse_fit.hpp"

namespace mobiq {

inline constexpr unsigned cross_folds = 8;
/// In place of a fold: a node that only serves the fits, and one that is only predicted.
inline constexpr unsigned in_every_fit = cross_folds, in_no_fit = cross_folds + 1;

struct CrossFit {
  /// At each node, the polynomial of its fold, and the mean of all folds' polynomials. A node in no
  /// fold has that mean in both. All are 0 if no polynomial predicts better than a constant.
  std::vector<double> held_out, pooled;
  /// The mean size of the polynomials.
  std::size_t terms = 0;
  /// One for each fold, with its constant; none if the values are all the same.
  std::vector<FittedPolynomial> polynomials{};
};

/// `folds[i]` is the fold of node i. The polynomials stop growing where the folds are predicted
/// best.
CrossFit cross_fit(const Problem& problem, Nodes variables, std::span<const double> values,
                   std::span<const unsigned> folds, const TermHints& hints, FitLimits limits);

/// The routine by which the ranks share the folds.
SharedWork::Part fit_of_fold(const Problem& problem, const Packed& input);

}  // namespace mobiq
