#include "methods/few_solves/verdict/blocks.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <numeric>

#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

struct MeanErrors {
  double weighted = 0, plain = 0;
};

/// The root-mean-square errors, over many seeds, for exp(x) on the unit interval.
MeanErrors errors_of_means(std::size_t points) {
  constexpr std::uint64_t seeds = 200;
  MeanErrors errors;
  Job job;
  job.weights = {Weight::uniform()};
  job.budget = points;
  for (job.seed = 0; job.seed < seeds; ++job.seed) {
    const Problem problem = make_problem(job, point_model([](auto x) { return std::exp(x[0]); }));
    test::SerialExecutor executor(problem);
    PilotCost cost;
    RandomPoints random = random_points(problem, {1}, {}, 0);
    Calls(problem, executor, cost).round("", {}, {}, random, points);
    const std::vector<double>& values = random.values[0];
    const auto weighted = static_cast<double>(Blocks(problem, random, {}).mean_of(values));
    const double plain = std::reduce(values.begin(), values.end()) / static_cast<double>(points);
    const double exact = std::numbers::e - 1;
    errors.weighted = std::hypot(errors.weighted, (weighted - exact) / std::sqrt(seeds));
    errors.plain = std::hypot(errors.plain, (plain - exact) / std::sqrt(seeds));
  }
  return errors;
}

TEST(Blocks, AWholeNetHasItsPlainMean) {
  const MeanErrors errors = errors_of_means(64);
  EXPECT_NEAR(errors.weighted, errors.plain, 1e-15);
}

TEST(Blocks, PointsPastAWholeNetDoNotSpoilIt) {
  const double whole = errors_of_means(256).plain;
  for (const std::size_t points : {257, 270, 300}) {
    const MeanErrors errors = errors_of_means(points);
    EXPECT_LT(errors.weighted, errors.plain / 2) << points;
    EXPECT_LT(errors.weighted, 2 * whole) << points;
  }
}

}  // namespace
}  // namespace mobiq
