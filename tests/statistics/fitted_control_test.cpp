#include "statistics/fitted_control.hpp"

#include <gtest/gtest.h>

#include "statistics/series.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

Problem costing(double cost, const test::Function& f, std::uint64_t seed = 0) {
  Job job = test::cube_job(3, 32);
  job.replicates = 8;
  job.seed = seed;
  Model model = point_model(f);
  model.cost = cost;
  return make_problem(job, model);
}

OutputStatistics at_last_n(const Problem& problem) {
  test::SerialExecutor executor(problem);
  Series series(problem, {test::sobol_plan(problem)}, 0);
  TaskSet task_set;
  series.add_tasks(series.sizes().size(), task_set);
  executor.complete(task_set, [] { return false; });
  series.take_in(series.sizes().size(), executor.ledger());
  return series.history().back().outputs[0];
}

double sine_of_sum(std::span<const double> x) { return std::sin(x[0] + x[1] + x[2]); }

TEST(FittedControl, ADearSmoothModelGainsDigitsAndItsIntervalHolds) {
  const double exact = std::pow(2 * std::sin(0.5), 3) * std::sin(1.5);
  const OutputStatistics cheap = at_last_n(costing(1e3, sine_of_sum));
  EXPECT_FALSE(cheap.is_fitted);
  constexpr int seeds = 100;
  int covered = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const OutputStatistics dear = at_last_n(costing(1e7, sine_of_sum, seed));
    EXPECT_LT(dear.sampling_error, cheap.sampling_error / 10);
    covered += std::abs(dear.mean - exact) < student_factor(0.95, 8) * dear.std_error() ? 1 : 0;
  }
  EXPECT_GE(covered, 93);
}

TEST(FittedControl, WhereNoPolynomialHelpsNothingChanges) {
  const auto stripes = [](auto x) { return std::sin(300 * (x[0] + x[1] * x[2])) > 0 ? 1.0 : 0.0; };
  EXPECT_EQ(at_last_n(costing(1e7, stripes)).replicates,
            at_last_n(costing(1e3, stripes)).replicates);
}

TEST(FittedControl, OnlyFewValuesAreKept) {
  const Problem problem = costing(1e7, sine_of_sum);
  const SamplingScheme scheme{test::sobol_plan(problem)};
  EXPECT_TRUE(is_worth_fitting(problem, scheme, 4096));
  EXPECT_FALSE(is_worth_fitting(problem, scheme, 8192));
}

}  // namespace
}  // namespace mobiq
