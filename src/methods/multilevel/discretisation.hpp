// What the corrections so far say about those of the levels that were not used.
#pragma once

#include "statistics/parts.hpp"

namespace mobiq {

/// Until a ratio of corrections has been seen, the error is taken to halve with each level.
inline constexpr long double first_order_ratio = 0.5L;

struct Discretisation {
  /// The estimated distance from the mean on the finest level used to the limit.
  long double error = 0;
  /// What `error` might fall to, with more points on the same levels.
  long double least = 0;
  /// What a further level would multiply it by.
  long double ratio = 0;
  /// Whether the corrections were seen to fall. If not, `error` is a guess.
  bool converges = true;
};

/// Sums the corrections to come as a geometric series: error = 1.25 c r / (1 - r), where c is the
/// last correction plus its standard error, and r is the ratio of the last two. `parts` has two or
/// more levels. Corrections are taken to fall by at most 2^`order` a level. `extrapolation` is as
/// in `Problem`.
Discretisation estimate_discretisation(const Parts& parts, double order, double extrapolation = 0);

}  // namespace mobiq
