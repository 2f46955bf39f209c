#include "problem/statistics/variance.hpp"

#include "statistics/parts.hpp"
#include "support/checks.hpp"
#include "support/computed_series.hpp"

namespace mobiq {
namespace {

OutputStatistics part_from(std::vector<long double> values) {
  OutputStatistics part;
  part.replicates = std::move(values);
  part.summarise_replicates();
  return part;
}

TEST(Variance, OutputsAreNamedAndComplexPartsPair) {
  Model model = batch_model([](Nodes, Values) {}, {"a", "b", "c", "d"});
  model.is_complex = true;
  model.variances = {3, 0, 2};
  const Problem problem = make_problem(test::cube_job(1, 64), model);
  EXPECT_EQ(problem.outputs, (std::vector<std::string>{"a", "b", "c", "d", "variance(d)",
                                                       "variance(a)", "variance(c)"}));
  EXPECT_EQ(problem.other_part(4), 6U);
  EXPECT_EQ(problem.other_part(5), std::nullopt);
  EXPECT_EQ(problem.other_part(6), 4U);
  model.variances = {4};
  EXPECT_TRUE(test::throws_with([&] { derived_outputs(Job{}, model); }, "has 4 outputs"));
}

TEST(Variance, ReplicatesOfOneNodeGiveTheUnbiasedSampleVariance) {
  const Parts values{part_from({2, 4, 4, 4, 5, 5, 7, 9})};
  Parts squares{part_from({4, 16, 16, 16, 25, 25, 49, 81})};
  EXPECT_EQ(combine(variance_of(0, "f"), squares, {&values, 1}), 1);
  EXPECT_NEAR(static_cast<double>(squares[0].mean), 32.0 / 7, 1e-15);
}

TEST(Variance, LevelsAddUpToTheVarianceOfTheFinest) {
  Job job = test::cube_job(1, 256);
  job.multilevel = job.variance = true;
  job.rel_tol = 0.1;
  // The levels are 10 + 5 x and 10 + 2 x.
  const Problem problem = make_problem(
      job, test::model_with_levels([](std::span<const double> x) { return 10 + x[0]; },
                                   [](std::span<const double> x) { return 4 * x[0]; }, 2));
  SamplingScheme scheme{test::sobol_plan(problem)};
  std::vector<Series> levels{test::computed_series(problem, scheme)};
  scheme.level = scheme.branch = 1;
  levels.push_back(test::computed_series(problem, scheme));
  const OutputStatistics variance = sum_of(parts_of(problem, levels, 1));
  EXPECT_LT(variance.std_error(), 0.01);
  EXPECT_LT(std::abs(variance.mean - 4.0L / 12), 4 * variance.std_error());
}

TEST(DeltaMethod, AStatisticOfSeveralSumsGetsEachOnesError) {
  // The covariance of f and g is the mean of f g, less the product of their means.
  DerivedOutput covariance;
  covariance.linearise = [](MeanOfTerms, std::span<const MeanOfTerms> m) {
    return Linearisation{m[0].value * m[1].value, {-m[1].value, -m[0].value}};
  };
  covariance.digits_bound = [](long double, std::span<const long double> b) { return b[0] + b[1]; };
  std::vector<Parts> inputs{{part_from({1, 2, 6})}, {part_from({4, 9, 2})}};
  inputs[0][0].end_bound = inputs[0][0].digits_bound = 1;
  inputs[1][0].end_bound = inputs[1][0].digits_bound = 10;
  Parts products{part_from({4, 18, 12})};
  combine(covariance, products, inputs);
  // These are (f - 3) (g - 5).
  EXPECT_EQ(products[0].replicates, (std::vector<long double>{2, -4, -9}));
  EXPECT_EQ(products[0].end_bound, 5 * 1 + 3 * 10);
  EXPECT_EQ(products[0].digits_bound, 11);
}

}  // namespace
}  // namespace mobiq
