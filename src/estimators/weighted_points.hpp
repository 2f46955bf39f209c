// The estimators of this part work on the values at single points, where the others have sums.
#pragma once

#include "core/columns.hpp"
#include "mixtures/mixture.hpp"
#include "problem/problem.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// Random points whose weights have the mean 1. They stand in consecutive blocks of one size, each
/// of which is a randomised rule.
struct WeightedPoints {
  Columns germs;
  Vector weights;
  /// NaN where the model failed, and 0 where the weight is.
  OutputValues values;
  std::size_t block = 1;
  /// Whether they are the start of one sequence, which may go on past the last whole block.
  bool is_sequence = true;

  std::size_t size() const { return weights.size(); }
  std::size_t blocks() const { return size() / block; }
};

/// A statistic with its interval.
struct Estimate {
  long double value = NAN, low = NAN, high = NAN;
  long double std_error = NAN;
  std::vector<long double> replicates{};
  /// As `OutputEstimate::method`.
  std::string method{};
  /// Why it is not to be trusted, in words that go on from its name; empty if it is.
  std::string doubt{};

  /// To the farther end of the interval; infinite if there is none.
  long double half_width() const;
  /// Moves both ends outward, and raises the standard error in proportion.
  void widen(long double by);
  /// Keeps the value and the interval within the range that the statistic can have.
  void clip(long double least, long double most);
};

/// The one without a doubt, or else the one with the narrower interval; the first if they are
/// equal.
Estimate better_of(Estimate first, Estimate second);

/// The mean of a term at each point, with the interval and the allowances of any other mean.
Estimate mean_of_terms(const WeightedPoints& points, std::span<const double> terms,
                       double confidence);

/// How far the model has rounded an output where it has this size, or 0 if its values seem exact.
double rounding_of(const Problem& problem, const WeightedPoints& points, std::size_t output,
                   long double size);

/// The same mean without an interval.
double plain_mean(const WeightedPoints& points, std::span<const double> terms);

}  // namespace mobiq
