#include "planning/measuring/scale_climb.hpp"

#include <gtest/gtest.h>

#include "planning/design/design.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

std::optional<double> climbed(const test::Function& f) {
  Job job;
  job.weights = {Weight::formula("1")};
  const Problem problem = make_problem(job, point_model(f));
  test::SerialExecutor executor(problem);
  PilotCost cost;
  Pilot pilot(problem, executor, cost);
  pilot.plan_for(4);
  const auto scale = climb_to_scale(pilot, trial_plan(problem, default_design(problem)));
  EXPECT_LE(cost.evaluations, 13U);
  return scale;
}

// x exp(-x / s) is largest at s.
TEST(ScaleClimb, ItFindsAScaleWithAFewCalls) {
  for (const double scale : {1e-8, 0.003, 1.0, 70.0, 1e8}) {
    const auto found = climbed([=](auto x) { return std::exp(-std::abs(x[0]) / scale); });
    EXPECT_NEAR(std::log(found.value_or(0) / scale), 0, std::log(2.4)) << scale;
  }
}

TEST(ScaleClimb, ADivergentIntegralHasNone) {
  EXPECT_FALSE(climbed([](auto x) { return 1 / std::sqrt(1 + std::abs(x[0])); }));
}

}  // namespace
}  // namespace mobiq
