// A series of a dear model keeps its values while they are few. Each replicate then gets, as a
// control variate, a polynomial that was fitted to the other replicates. Those are independent of
// it, so it stays unbiased, and no call is spent on the fit.
#pragma once

#include "sampling/tasks.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {

/// Whether a series is to keep the values of its first so many points in each replicate. A job
/// without a pilot has asked for a fixed method, and gets no fit.
bool is_worth_fitting(const Problem& problem, const SamplingScheme& scheme, std::uint64_t points);

/// Replaces the estimate and the error of each output of `now` that a fit clearly helps. `values`
/// has, for each output, the replicates one after another.
void apply_fitted_control(const Problem& problem, const SamplingScheme& scheme,
                          const OutputValues& values, Statistics& now);

}  // namespace mobiq
