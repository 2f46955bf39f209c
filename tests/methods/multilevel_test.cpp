#include <gtest/gtest.h>

#include "methods/methods.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// The mean on level l is 1.5 + 4^-l / 3.
Result run_on_levels(int levels, double abs_tol) {
  Job job = test::cube_job(2, 1 << 14);
  job.multilevel = true;
  job.abs_tol = abs_tol;
  const Problem problem = make_problem(
      job, test::model_with_levels([](std::span<const double> x) { return 1 + x[0]; },
                                   [](std::span<const double> x) { return x[1] * x[1]; }, levels));
  test::SerialExecutor executor(problem);
  Result result;
  run_method(problem, test::sobol_plan(problem), {}, executor, result);
  return result;
}

TEST(Multilevel, ItAddsTheLevelsThatTheToleranceNeedsAndCoversTheLimit) {
  const Result result = run_on_levels(12, 1e-3);
  EXPECT_EQ(result.status, Status::done);
  // Level 4 has a bias of 1.3e-3, and level 5 of 3.3e-4.
  EXPECT_GE(result.levels.size(), 6U);
  EXPECT_LE(result.levels.size(), 7U);
  const auto interval = result.outputs[0].interval.value_or(std::array<double, 2>{});
  EXPECT_LT(interval[0], 1.5);
  EXPECT_GT(interval[1], 1.5);
  EXPECT_LE(interval[1] - interval[0], 2e-3);
  EXPECT_LT(result.levels.back().points, result.levels[0].points);
}

TEST(Multilevel, TooFewLevelsMissTheToleranceAndSaySo) {
  const Result result = run_on_levels(3, 1e-3);
  EXPECT_EQ(result.status, Status::tolerance_not_met);
  EXPECT_GT(result.outputs[0].discretisation_error, 1.0 / 48);
  EXPECT_NE(result.warnings.at(0).find("the finest level"), std::string::npos);
}

}  // namespace
}  // namespace mobiq
