#include "planning/planner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/choosing/plan_choice.hpp"
#include "planning/design/tailoring.hpp"
#include "planning/irregularities/ends.hpp"
#include "planning/irregularities/transect.hpp"
#include "planning/measuring/importance.hpp"

namespace mobiq {
namespace {

/// The run takes no end error to be larger than the integral of |f| ρ, and doubts one so large.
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
  // A cheap model is looked at more closely, at no cost that anyone would notice.
  const auto least_evaluations =
      static_cast<std::uint64_t>(std::clamp(5e6 / node_cost(problem), 4096.0, 32768.0));
  const std::uint64_t smallest =
      std::bit_ceil(std::max<std::uint64_t>(least_evaluations / problem.replicates, 128));
  for (std::uint64_t points = grows ? std::min(smallest, problem.points) : problem.points;;) {
    pilot.plan_for(points);
    PlanChoice found = run_pass(pilot);
    if (grows && found.points_needed >= 8 * points) {
      points = std::min(8 * points, std::bit_floor(found.points_needed / 2));
      continue;
    }
    if (!grows && !found.at_rounding) tailor_if_it_pays(problem, found.basis, points, found.plan);
    survey_transect(pilot, found.plan);
    return std::move(found.plan);
  }
}

}  // namespace mobiq
