// How the planner and a run of replicates share a budget, where few_solves does not apply.
#pragma once

#include "problem/problem.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// The problem to plan for, so that the pilot and its run fit in what `spent` calls leave.
Problem sized_for_pilot(Problem problem, std::uint64_t spent);

/// The problem with the largest n for which 8 or more replicates use nearly all that `spent` calls
/// leave. It takes in every range of the run that `ledger` has.
Problem sized_for_run(Problem problem, std::uint64_t spent, const Ledger& ledger);

}  // namespace mobiq
