#pragma once

#include <map>

#include "methods/analysis/aiming/aim.hpp"
#include "methods/analysis/kept_calls.hpp"
#include "methods/few_solves/tail_rays.hpp"

namespace mobiq {

/// All the calls that an analysis has to go by.
struct AnalysisSamples {
  /// Those of the ordinary run before it, if there was one.
  std::optional<KeptCalls> kept;
  /// Its own sample of the weights, and the rays that measure that sample's tails.
  RandomPoints plain;
  TailRays rays;
  /// The first plain points with the germs of each group drawn again, and then with all.
  std::vector<RandomPoints> redrawn;
  /// By the name of the statistic.
  std::map<std::string, Aim> aims;
  /// The aimed points and rays at which the model failed.
  std::uint64_t failures = 0;
};

/// The names under which stages serve the means, the variances, the indices and the posterior.
/// Those of quantiles and probabilities are the outputs' own.
inline constexpr const char *means_key = "means", *variances_key = "variances",
                            *indices_key = "indices", *posterior_key = "the posterior";

}  // namespace mobiq
