// How far two computations of the same points differ, relative to the size of what they sum.
#pragma once

#include <span>

#include "sums/ledger.hpp"

namespace mobiq {

struct Discrepancy {
  double weights = 0;
  /// This has an entry for each output, and last for the fields. Only the model decides these.
  std::vector<double> values;
  /// These are the same for the sums, which also hold the control variate.
  std::vector<double> sums;
};

/// The tallies are compared pair by pair, in what both hold. `least_sizes` may give the usual size
/// of each output and of the fields, for sums of differences, whose rounding is that of their
/// parts.
Discrepancy discrepancy_between(std::span<const Tally> before, std::span<const Tally> now,
                                std::vector<double> least_sizes);

/// The mean of |f| for each output, and last the largest mean of the fields' values.
std::vector<double> usual_sizes(std::span<const Tally> tallies);

/// The largest difference of two coordinates, relative to the largest coordinate.
double node_discrepancy(std::span<const double> before, std::span<const double> now);

}  // namespace mobiq
