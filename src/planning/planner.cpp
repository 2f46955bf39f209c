#include "planning/planner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/choosing/plan_choice.hpp"
#include "planning/design/tailoring.hpp"
#include "planning/irregularities/ends.hpp"
#include "planning/irregularities/transect.hpp"
#include "planning/measuring/importance.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// Gives these outputs an end error without bound, which makes the run end as unreliable.
void mark_divergent(const Problem& problem, const std::vector<std::size_t>& outputs, Plan& plan) {
  for (const std::size_t k : outputs) {
    plan.end_errors.resize(problem.outputs.size());
    plan.end_errors[k] = std::numeric_limits<double>::max();
  }
}

/// One pass of the pilot, from finding the axes to the trials.
PlanChoice run_pass(Pilot& pilot) {
  const Problem& problem = pilot.problem();
  Located located = locate(pilot);
  Basis basis = measure_importance(pilot);
  for (std::size_t j = 0; j < problem.dim; ++j) {
    if (located.deciles[j])
      basis.axes[j] = axis_through(Axis::Kind::linear, problem.density(j), *located.deciles[j]);
  }
  Ends ends = probe_ends(pilot, basis, located);
  basis.axes = std::move(ends.axes);
  PlanChoice found = choose_plan(pilot, basis, std::move(located.samples));
  mark_divergent(problem, ends.divergent, found.plan);
  return found;
}

}  // namespace

Plan make_plan(const Problem& problem, Executor& executor, PilotCost& cost) {
  if (problem.plan) return *problem.plan;
  if (!problem.has_pilot()) return plan_from_design(problem, default_design(problem));
  Pilot pilot(problem, executor, cost);
  // To a tolerance, the pilot grows only as it learns that the run will be large.
  const bool grows = problem.has_tolerance() && !problem.exact_points;
  const auto least_evaluations = static_cast<std::uint64_t>(
      std::clamp(tuning::pilot::first_work / node_cost(problem),
                 tuning::pilot::least_first_evaluations, tuning::pilot::most_first_evaluations));
  const std::uint64_t smallest = std::bit_ceil(std::max<std::uint64_t>(
      least_evaluations / problem.replicates, tuning::pilot::least_first_points));
  for (std::uint64_t points = grows ? std::min(smallest, problem.points) : problem.points;;) {
    pilot.plan_for(points);
    PlanChoice found = run_pass(pilot);
    if (grows && found.points_needed >= tuning::pilot::growth * points) {
      points = std::min(tuning::pilot::growth * points, std::bit_floor(found.points_needed / 2));
      continue;
    }
    if (!grows && !found.at_rounding) tailor_if_it_pays(problem, found.basis, points, found.plan);
    survey_transect(pilot, found.plan);
    return std::move(found.plan);
  }
}

}  // namespace mobiq
