#include <gtest/gtest.h>

#include "methods/few_solves/verdict/tail_check.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

TailRays rays_of(const Weight& weight, const test::Function& f) {
  Job job;
  job.weights = {weight};
  job.budget = 100;
  const Problem problem = make_problem(job, point_model(f));
  test::SerialExecutor executor(problem);
  PilotCost cost;
  Calls calls(problem, executor, cost);
  RandomPoints random = random_points(problem, {1}, {}, 0);
  calls.round("", {}, {}, random, 16);
  return {problem, random, 0, job.budget, calls};
}

double index_on_rays(const Weight& weight, const test::Function& f) {
  return rays_of(weight, f).tail_of(0).value_or(MeasuredTail{NAN}).index;
}

TEST(TailRays, TheyMeasureTheOrderOfAPoleAtEitherEnd) {
  EXPECT_NEAR(index_on_rays(Weight::uniform(), [](auto x) { return std::pow(x[0], -0.7); }), 0.7,
              0.01);
  const auto hidden = [](auto x) { return 1e-2 / (1 - x[0]) + 10 * std::exp(-9 * x[0]); };
  EXPECT_NEAR(index_on_rays(Weight::uniform(), hidden), 1, 0.02);
}

TEST(TailRays, AMomentOfStudentsWeightHasItsIndex) {
  EXPECT_NEAR(index_on_rays(Weight::student(3), [](auto x) { return x[0] * x[0]; }), 2.0 / 3, 0.02);
  EXPECT_LT(index_on_rays(Weight::normal(), [](auto x) { return std::pow(x[0], 4); }), 0.2);
}

// The integral of p^-1/4 up to 1/n is 4/3 n^-3/4, of which n^-3/4 is no higher than the points.
TEST(TailRays, ThePartBeyondThePointsIsThatOfAPowerLaw) {
  const TailRays rays = rays_of(Weight::uniform(), [](auto x) { return std::pow(x[0], -0.25); });
  const double exact = std::pow(16, -0.75) / 3;
  EXPECT_NEAR(rays.part_beyond(16, 2, rays.values()[0]), exact, exact / 20);
}

TEST(TailCheck, HillsIndexIsThatOfParetosLaw) {
  std::vector<double> values(10'000);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::pow((static_cast<double>(i) + 0.5) / 1e4, -0.6);
  EXPECT_NEAR(hill_index(values), 0.6, 0.01);
}

}  // namespace
}  // namespace mobiq
