#include "planning/choosing/corrections.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "support/computed_series.hpp"

namespace mobiq {
namespace {

Statistics one_output(long double error, long double magnitude) {
  Statistics statistics;
  statistics.outputs.emplace_back().sampling_error = error;
  statistics.outputs[0].magnitude = magnitude;
  return statistics;
}

TEST(Corrections, ATrialMustHalveTheErrorWithoutMissingTheDifferences) {
  EXPECT_TRUE(has_won(one_output(0.49L, 1), one_output(1, 1)));
  EXPECT_FALSE(has_won(one_output(0.51L, 1), one_output(1, 1)));
  EXPECT_FALSE(has_won(one_output(0.01L, 0.4L), one_output(1, 1)));
  EXPECT_FALSE(has_won(one_output(0, 1), one_output(0, 1)));
}

/// Normal variables, whose level 0 has the Möbius map and a shifted trapezoidal rule.
struct MobiusLevels {
  MobiusLevels(const test::Function& f, double centre)
      : problem(make_problem(job(), test::model_with_levels(f, f, 3))), executor(problem) {
    plan.rule = Lattice{1 << 20, {1}};
    plan.maps = {{0, MapKind::mobius, centre, 2}};
    plan.jumps = {0};
  }

  static Job job() {
    Job job;
    job.dim = 1;
    job.points = 512;
    job.multilevel = true;
    job.rel_tol = 0.1;
    return job;
  }

  /// Takes level 1 to `points`, and returns whether its trial won.
  bool step(CorrectionPlanner& planner, Series& in_use, std::uint64_t points) {
    const std::size_t steps = std::bit_width(points / in_use.sizes()[0]);
    TaskSet task_set;
    in_use.add_tasks(steps, task_set);
    planner.add_trial(1, in_use, points, task_set);
    executor.complete(task_set, [] { return false; });
    in_use.take_in(steps, executor.ledger());
    return planner.judge_trial(1, in_use);
  }

  Problem problem;
  test::SerialExecutor executor;
  Plan plan;
};

TEST(Corrections, ASmoothDifferenceMovesToTheCoarsestPlanOnceATrialIsAffordable) {
  MobiusLevels run([](std::span<const double> x) { return std::cos(x[0]); }, 0);
  CorrectionPlanner planner(run.problem, test::computed_series(run.problem, {run.plan}),
                            run.executor);
  Series in_use = planner.add_level();
  EXPECT_EQ(in_use.scheme().plan.maps[0].kind, MapKind::inverse_cdf);
  EXPECT_EQ(in_use.sizes()[0], 4U);
  EXPECT_FALSE(run.step(planner, in_use, 256));
  EXPECT_TRUE(run.step(planner, in_use, 512));
  EXPECT_EQ(in_use.scheme().plan.maps, run.plan.maps);
  EXPECT_TRUE(in_use.scheme().plan.jumps.empty());
  EXPECT_EQ(in_use.points(), 64U);
  PilotCost lost;
  planner.add_cost(lost);
  EXPECT_EQ(lost.evaluations, 16U * 512);
}

TEST(Corrections, ARareEventKeepsTheCoarsestPlanFromTheStart) {
  MobiusLevels run([](std::span<const double> x) { return x[0] > 4 ? 1.0 : 0.0; }, 4);
  CorrectionPlanner planner(run.problem, test::computed_series(run.problem, {run.plan}),
                            run.executor);
  const Series first = planner.add_level(), second = planner.add_level();
  EXPECT_EQ(first.scheme().plan.maps, run.plan.maps);
  EXPECT_EQ(second.scheme().level, 2U);
  EXPECT_NE(first.scheme().branch, second.scheme().branch);
}

}  // namespace
}  // namespace mobiq
