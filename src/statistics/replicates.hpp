// From the sums of the replicates to estimates and errors. Long doubles keep squares and products
// of masses in range.
#pragma once

#include <optional>
#include <vector>

#include "problem/problem.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// The half width, in standard errors, of a Student-t interval from so many replicates.
double student_factor(double confidence, std::size_t replicates);

struct Spread {
  long double mean = 0;
  /// The sample standard deviation; 0 if there is only one value.
  long double deviation = 0;
};

Spread spread_of(const std::vector<long double>& values);

/// One output at one n, for weights of mass 1.
struct OutputStatistics {
  std::vector<long double> replicates;
  long double mean = 0;
  /// The deviation of the replicates over the root of their number.
  long double scatter = 0;
  /// What `allow_for_chance` multiplies the scatter by, and the least that it allows for jumps.
  long double widening = 1;
  long double jump_error = 0;
  /// The part of the integral that the pilot found in terms far larger than any of the run's.
  long double missed_part = 0;
  /// The standard error of the mean: the greatest of scatter × widening, `jump_error` and
  /// `missed_part`.
  long double sampling_error = 0;
  /// What all replicates share: rounding, and the error in the mass of a weight.
  long double rounding_error = 0;
  /// Bounds on two biases that more points do not lower: from the rounding of the model's values,
  /// and from nodes that stop short of the ends of a range.
  long double digits_bound = 0;
  long double end_bound = 0;
  /// The bias of dividing by the sum of the weights, or of taking a statistic for its tangent.
  long double ratio_bias = 0;
  /// The mean of |f w|.
  long double magnitude = 0;
  /// The sums of the terms of all replicates together.
  TermSums sums;
  /// The logarithm of each replicate's largest term, where that is not 0.
  std::vector<long double> log_largest;
  /// The index of the tail, if a method has a better measure of it than those give.
  std::optional<long double> measured_tail;
  /// Whether the replicates have a cross-fitted control variate; see fitted_control.hpp.
  bool is_fitted = false;

  /// Sets the mean, the scatter and the sampling error from the replicates.
  void summarise_replicates();
  /// The part of the standard error that more points do not lower.
  long double lasting_error() const;
  long double std_error() const;
};

/// All outputs at one n.
struct Statistics {
  std::uint64_t points = 0;
  /// The nodes of all replicates together.
  std::uint64_t nodes = 0;
  Spread mean_weight;
  TermSums weights;
  std::vector<OutputStatistics> outputs;
};

/// `tallies[r]` has the sums over the `nodes[r]` nodes of replicate r, which are `points` unless
/// their number is random. The sampling errors are the bare scatter.
Statistics statistics_of(const Problem& problem, const Plan& plan, std::uint64_t points,
                         const std::vector<std::uint64_t>& nodes,
                         const std::vector<Tally>& tallies);

/// How many terms as large as the largest would make up the whole sum.
long double carrying_terms(const TermSums& sums);

/// The product of the weights' masses, by which estimates are multiplied.
long double total_mass(const Problem& problem);

/// How many coordinates have the Möbius map.
std::size_t mobius_coordinates(const Plan& plan);

/// Whether any node can have a weight other than 1.
bool is_weighted(const Plan& plan, const Problem& problem);

}  // namespace mobiq
