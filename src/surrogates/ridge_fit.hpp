// A greedy fit stops where single terms no longer stand out from the residual. A smooth function
// has hundreds of such terms, whose sizes fall steadily with their degrees. So this fit takes them
// all, and holds each near 0 as firmly as its parents' sizes suggest.
#pragma once

#include "surrogates/sparse_fit.hpp"

namespace mobiq {

/// Fits the values again, from a sparse fit that leaves residuals of the variance `noise`. It
/// returns that fit if the limits allow too few further terms.
FittedPolynomial ridge_fit(const Problem& problem, Nodes variables, std::span<const double> values,
                           FittedPolynomial sparse, double noise, FitLimits limits);

}  // namespace mobiq
