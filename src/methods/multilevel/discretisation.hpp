// What the corrections so far say about those of the levels that were not used.
#pragma once

#include "statistics/parts.hpp"

namespace mobiq {

struct Discretisation {
  long double error = 0;
  /// What `error` might fall to, with more points on the same levels.
  long double least = 0;
  /// What a further level would multiply it by.
  long double ratio = 0;
  /// Whether the corrections were seen to fall. If not, `error` is a guess.
  bool converges = true;
};

/// `parts` has two or more levels. Corrections are taken to fall by at most 2^`order` a level.
Discretisation estimate_discretisation(const Parts& parts, double order);

}  // namespace mobiq
