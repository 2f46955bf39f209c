#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// The result of one pass of the pilot.
struct PlanChoice {
  Plan plan;
  /// The basis of the winning design.
  Basis basis;
  /// Whether every output's forecast error is no more than rounding.
  bool at_rounding = false;
  /// The n that the tolerance is forecast to need. Without trials it is the run's largest n.
  std::uint64_t points_needed = 0;
};

/// Chooses the plan for the n that the pilot is planning for, in these steps:
///
///  1. It searches the tails in `basis`, and lists the candidate designs. If a rotation is
///  promising,
///     it does both again in the rotated basis.
///  2. A screening round tries all candidates without a control variate. It keeps one of the two
///  bases,
///     with its standard design, its three best, and variations of the best. On a budget too small
///     for that round, all candidates of one basis stay; it is the rotated one only if that is
///     clearly good.
///  3. It fits a control variate.
///  4. A final tries the remaining designs by successive halving, each with and without the control
///     variate. On a budget too small for any trial, the recentred design is taken if there is one,
///     and otherwise a rule of thumb picks.
///
/// The samples of step 1 join the `references`; see trials/missed_mass.hpp.
PlanChoice choose_plan(Pilot& pilot, const Basis& basis, std::vector<Sample> references);

}  // namespace mobiq
