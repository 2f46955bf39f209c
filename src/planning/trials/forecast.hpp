// Forecasts the error of a rule at a large n from one replicate of a smaller one. The halves of an
// embedded rule are shifted rules themselves, so their difference measures the error at half the
// size; their halves give that at a quarter, and so on. A line through log(error) against
// log(size), with a prior on its slope, is extended to the run's n.
#pragma once

#include <vector>

#include "planning/tuning.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// What is expected of the rate r in error ~ n^-r before any data.
struct RatePrior {
  double mean = 1;
  double deviation = 0.3;
  /// A steeper fall from one size to the next is luck, as when two halves count the same hits.
  double steepest = tuning::score::steepest_rate;
};

/// The root mean square error of one replicate.
struct Forecast {
  /// The error at the run's n. It is never below `rounding`, the error that rounding alone leaves.
  long double error = 0;
  long double rounding = 0;
  /// The fitted r in error ~ n^-r.
  double rate = 1;
  /// The standard deviation of log2(error).
  double doubt = 0;
  /// Estimates of ∫ f ρ and of ∫ |f| ρ.
  long double estimate = 0;
  long double magnitude = 0;
};

/// `blocks` are the sums over 32 equal consecutive ranges of the first `points` points.
Forecast forecast(const std::vector<Tally>& blocks, std::size_t output, bool normalise,
                  std::uint64_t points, std::uint64_t target_points, RatePrior prior);

}  // namespace mobiq
