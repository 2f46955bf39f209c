// How an analysis gets its points.
#pragma once

#include "estimators/weighted_points.hpp"
#include "methods/few_solves/calls.hpp"

namespace mobiq {

/// A Sobol' sequence of its own for each `purpose` and `number`, with scores from `mixture`.
SamplingScheme mixture_scheme(const Problem& problem, Mixture mixture, std::string_view purpose,
                              std::uint64_t number);

/// The normal scores of a scheme's first points, which has the standard normal if it has no
/// mixture.
Vector leading_scores(const Problem& problem, const SamplingScheme& scheme, std::size_t count);

/// The logarithms of those points' weights.
Vector leading_log_weights(const Problem& problem, const SamplingScheme& scheme, std::size_t count);

/// The germs and weights of a scheme's first points, with these values.
WeightedPoints leading_points(const Problem& problem, const SamplingScheme& scheme,
                              std::size_t count, OutputValues values = {});

}  // namespace mobiq
