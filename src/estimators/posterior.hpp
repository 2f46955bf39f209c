// The evidence is the prior's mean of the likelihood L, and a posterior mean is that of f L over
// the evidence. Each term is divided by the largest before it is formed, so nothing underflows.
#pragma once

#include "estimators/weighted_points.hpp"

namespace mobiq {

/// The logarithm of the evidence, then the posterior mean of each of the problem's subjects. The
/// weights are given as logarithms, since those of a far posterior may underflow.
std::vector<Estimate> posterior_estimates(const Problem& problem, const WeightedPoints& points,
                                          const Vector& log_weights);

}  // namespace mobiq
