#pragma once

#include "mobiq/estimation/result.hpp"

namespace mobiq::report {

/// What a run's cost is measured in.
enum class Work { evaluations, seconds };

double work_of(const Snapshot& step, Work work);

/// The standard error as a power of the work since `start`, fitted between `first` and `last`.
struct Rate {
  /// The error is proportional to (work - start)^-order.
  double order = 0;
  double start = 0, first = 0, last = 0;
  double log_factor = 0;

  double error_at(double work) const;
};

/// Fits the rate by least squares in logarithms, over the last factor of 256 in evaluations in
/// which the error is that of sampling and not of rounding. The pilot's work is left out, or a flat
/// error would seem to fall steeply at first. Returns nothing if the run is unreliable, too few
/// steps remain, or its time did not grow with its work.
std::optional<Rate> fit_rate(const Result& result, std::size_t output, Work work);

}  // namespace mobiq::report
