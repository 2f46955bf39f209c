// The error of a rule at a large n, from one replicate of a smaller one. The halves of an embedded
// rule are shifted rules themselves, so their difference measures the error at half the size.
#pragma once

#include <vector>

#include "sums/ledger.hpp"

namespace mobiq {

/// What is expected of the rate r in error ~ n^-r before any data.
struct RatePrior {
  double mean = 1;
  double deviation = 0.3;
  /// A steeper fall from one size to the next is luck, as when two halves count the same hits.
  double steepest = 1.75;
};

/// The root mean square error of one replicate.
struct Forecast {
  /// At the n that was asked for, and never below `rounding`.
  long double error = 0;
  long double rounding = 0;
  double rate = 1;
  /// The deviation of log2(error).
  double doubt = 0;
  /// Of the integral, and of that of |f|.
  long double estimate = 0;
  long double magnitude = 0;
};

/// `blocks` are the sums over 32 equal consecutive ranges of the first `points` points.
Forecast forecast(const std::vector<Tally>& blocks, std::size_t output, bool normalise,
                  std::uint64_t points, std::uint64_t target_points, RatePrior prior);

}  // namespace mobiq
