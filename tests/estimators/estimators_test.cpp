#include <numbers>

#include "estimators/posterior.hpp"
#include "estimators/sobol_indices.hpp"
#include "estimators/tails.hpp"
#include "sampling/node_source.hpp"
#include "support/checks.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// A problem in the unit square, with the outputs f and g.
Problem square_problem(const std::function<void(Job&)>& ask) {
  Job job = test::cube_job(2, 0);
  ask(job);
  return make_problem(job, formula_model({"0", "0"}, 2));
}

WeightedPoints points_with(const Problem& problem, std::size_t count, const test::Function& f,
                           std::vector<std::size_t> redrawn = {}) {
  SamplingScheme scheme{test::sobol_plan(problem)};
  scheme.redrawn = std::move(redrawn);
  WeightedPoints points{Columns(2, count), Vector(count, 1), OutputValues(2), count / 8};
  write_variables(problem, scheme, {0, 0, 0, count}, points.germs);
  for (std::size_t i = 0; i < count; ++i) {
    points.values[0].push_back(f(std::array{points.germs[0][i], points.germs[1][i]}));
    points.values[1].push_back(points.germs[0][i]);
  }
  return points;
}

testing::AssertionResult holds(const Estimate& estimate, double truth, double widest) {
  if (estimate.doubt.empty() && estimate.low <= truth && truth <= estimate.high &&
      estimate.half_width() <= widest)
    return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << truth << " and [" << estimate.low << ", " << estimate.high << "] " << estimate.doubt;
}

TEST(SobolIndices, OfAPolynomialAreExact) {
  const Problem problem = square_problem([](Job& job) { job.sensitivity = true; });
  const WeightedPoints points = points_with(problem, 64, [](auto x) { return x[0] * x[1]; });
  const Surrogate surrogate(problem, 0, {&points}, {}, {1e8});
  const VarianceParts parts(problem, 0, points, surrogate);
  EXPECT_TRUE(holds(parts.variance(), 7.0 / 144, 1e-13));
  EXPECT_TRUE(holds(parts.indices({})[0].first_order, 3.0 / 7, 1e-12));
  EXPECT_TRUE(holds(parts.indices({})[1].total, 4.0 / 7, 1e-12));
}

TEST(SobolIndices, PickFreezeMeasuresWhatNoPolynomialFollows) {
  const Problem problem = square_problem([](Job& job) { job.sensitivity = true; });
  const auto f = [](auto x) {
    return std::sin(100 * std::numbers::pi * x[0]) + 2 * std::sin(82 * std::numbers::pi * x[1]);
  };
  const WeightedPoints points = points_with(problem, 4096, f);
  const Surrogate surrogate(problem, 0, {&points}, {}, {1e8});
  const VarianceParts parts(problem, 0, points, surrogate);
  EXPECT_TRUE(holds(parts.indices({})[0].total, 0.2, 1));
  EXPECT_GT(parts.indices({})[0].total.half_width(), 0.4);
  PickFreeze redrawn;
  for (const auto& germs : std::vector<std::vector<std::size_t>>{{0}, {1}, {0, 1}})
    redrawn.push_back(points_with(problem, 4096, f, germs));
  EXPECT_TRUE(holds(parts.indices(redrawn)[0].total, 0.2, 0.05));
  EXPECT_TRUE(holds(parts.indices(redrawn)[1].first_order, 0.8, 0.1));
}

TEST(Tails, CountsGiveIntervalsUntilTheyRunOut) {
  const Problem problem = square_problem([](Job& job) { job.quantiles = {0.5}; });
  const WeightedPoints points = points_with(problem, 1024, [](auto x) { return x[0] + x[1]; });
  const TailEstimator tails(problem, 0, 1, points);
  EXPECT_TRUE(holds(tails.estimate({0, 1, 0.5}), 0.125, 0.02));
  EXPECT_TRUE(holds(tails.estimate({0, 1, {}, 0.125}), 0.5, 0.04));
  const Estimate unseen = tails.estimate({0, 1, 0.001});
  EXPECT_FALSE(unseen.doubt.empty());
  EXPECT_GE(unseen.high, 3.0 / 1024);
  EXPECT_FALSE(tails.estimate({0, 1, {}, 1e-4}).doubt.empty());
}

TEST(Tails, AGoodSurrogateNarrowsThem) {
  const Problem problem = square_problem([](Job& job) { job.quantiles = {0.5}; });
  const auto f = [](auto x) { return x[0] + x[1]; };
  const WeightedPoints points = points_with(problem, 128, f),
                       dense = points_with(problem, 1 << 15, f);
  TailEstimator tails(problem, 0, 1, points);
  tails.use_surrogate(Surrogate(problem, 0, {&points}, {}, {1e8}), dense, {});
  EXPECT_TRUE(holds(tails.estimate({0, 1, 0.3}), 0.045, 1e-3));
  EXPECT_TRUE(holds(tails.estimate({0, 1, {}, 0.045}), 0.3, 3e-3));
}

TEST(Posterior, DoesNotUnderflow) {
  const Problem problem = square_problem([](Job& job) { job.log_likelihood = "f1"; });
  // The posterior is that of a beta(3, 1) variable.
  const WeightedPoints points =
      points_with(problem, 1024, [](auto x) { return 2 * std::log(x[0]) - 1e5; });
  const std::vector<Estimate> found = posterior_estimates(problem, points, Vector(1024));
  EXPECT_TRUE(holds(found[0], -1e5 - std::log(3), 0.02));
  EXPECT_TRUE(holds(found[1], 0.75, 0.01));
}

TEST(Posterior, ThatFewPointsCarryIsDoubted) {
  const Problem problem = square_problem([](Job& job) { job.log_likelihood = "f1"; });
  const WeightedPoints points = points_with(problem, 1024, [](auto x) { return -1e3 * x[0]; });
  EXPECT_NE(posterior_estimates(problem, points, Vector(1024))[1].doubt.find("not resolved"),
            std::string::npos);
}

}  // namespace
}  // namespace mobiq
