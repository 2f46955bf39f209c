#include <gtest/gtest.h>

#include <numbers>

#include "methods/methods.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

double exponential(std::span<const double> x) { return std::exp(x[0]); }

Result doubled(const test::Function& f, double rel_tol, std::uint64_t points,
               PilotCost pilot = {}) {
  Job job = test::cube_job(1, points);
  job.rel_tol = rel_tol;
  job.control_variate = Use::off;
  Model model = point_model(f);
  // A costly model is searched for narrow features with the fewest nodes, 2^13.
  model.cost = 1e9;
  const Problem problem = make_problem(job, model);
  test::SerialExecutor executor(problem);
  Result result;
  run_method(problem, test::sobol_plan(problem), pilot, executor, result);
  return result;
}

TEST(Doubling, WithoutAToleranceItUsesThePointsAndRecordsEachN) {
  const Result result = doubled(exponential, 0, 512, {100, 90});
  EXPECT_EQ(result.status, Status::done);
  std::vector<std::uint64_t> sizes;
  for (const Snapshot& snapshot : result.history) sizes.push_back(snapshot.points);
  EXPECT_EQ(sizes, (std::vector<std::uint64_t>{64, 128, 256, 512}));
  EXPECT_EQ(result.evaluations, 16U * 512 + 100);
  EXPECT_EQ(result.model_calls, 16U * 512 + 90);
}

TEST(Doubling, ItStopsAtTheFirstNThatMeetsTheTolerance) {
  const double exact = std::numbers::e - 1;
  const Result result = doubled(exponential, 1e-6, 1 << 20);
  EXPECT_EQ(result.status, Status::done);
  EXPECT_NEAR(result.outputs[0].estimate, exact, 2e-6 * exact);
  ASSERT_GT(result.points, 512U);
  EXPECT_EQ(doubled(exponential, 1e-6, result.points / 2).status, Status::tolerance_not_met);
}

TEST(Doubling, ALooseToleranceStillTakesTwoSizesAndThriceThePilot) {
  EXPECT_EQ(doubled(exponential, 0.1, 1 << 20).points, 128U);
  EXPECT_EQ(doubled(exponential, 0.1, 1 << 20, {4096, 4096}).points, 1024U);
}

TEST(Doubling, AConstantIsSearchedForNarrowFeatures) {
  EXPECT_EQ(doubled([](std::span<const double>) { return 1.0; }, 1e-9, 1 << 20).evaluations,
            1U << 13);
}

TEST(Doubling, ItStopsWhereRoundingRulesTheToleranceOut) {
  const auto single = [](std::span<const double> x) { return static_cast<float>(1 + 1e-3 * x[0]); };
  const Result result = doubled(single, 1e-12, 1 << 20);
  EXPECT_EQ(result.status, Status::tolerance_not_met);
  EXPECT_LE(result.points, 1024U);
}

TEST(Doubling, ADoubtKeepsItGoing) {
  const Result result = doubled([](std::span<const double>) { return 0.0; }, 0.1, 2048);
  EXPECT_EQ(result.status, Status::unreliable);
  EXPECT_EQ(result.points, 2048U);
}

}  // namespace
}  // namespace mobiq
