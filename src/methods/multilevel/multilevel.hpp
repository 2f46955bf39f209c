#pragma once

#include "methods/doubling/doubling.hpp"

namespace mobiq {

/// As `run_doubling`, for a problem with levels; `plan` is that of the coarsest. It adds levels and
/// points until quadrature and discretisation together meet the tolerance. It decides by the
/// model's stated costs and never by the clock, so the result is a pure function of the job.
void run_multilevel(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                    Result& result);

}  // namespace mobiq
