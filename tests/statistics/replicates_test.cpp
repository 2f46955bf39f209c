#include "statistics/replicates.hpp"

#include <gtest/gtest.h>

#include "core/columns.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// The tally of two nodes that have the same value and weight.
Tally two_nodes(double value, double weight) {
  const Columns columns(3, 2);
  std::fill_n(columns[0], 2, value);
  std::fill_n(columns[1], 2, weight);
  std::fill_n(columns[2], 2, 1);
  Tally tally;
  add_terms({columns[0], nullptr, columns[1], 2}, tally.outputs.emplace_back());
  add_terms({columns[2], nullptr, columns[1], 2}, tally.weights);
  return tally;
}

TEST(Replicates, TheSpreadIsTheSampleDeviationAndExactForEqualValues) {
  const Spread spread = spread_of({2, 4, 4, 4, 5, 5, 7, 9});
  EXPECT_EQ(spread.mean, 5);
  EXPECT_DOUBLE_EQ(static_cast<double>(spread.deviation), std::sqrt(32.0 / 7));
  const Spread equal = spread_of(std::vector<long double>(7, 0.1L));
  EXPECT_EQ(equal.mean, 0.1L);
  EXPECT_EQ(equal.deviation, 0);
}

TEST(Replicates, StudentsFactorIsThatOfTheTables) {
  EXPECT_NEAR(student_factor(0.95, 2), 12.706, 1e-3);
  EXPECT_NEAR(student_factor(0.95, 16), 2.131, 1e-3);
  EXPECT_NEAR(student_factor(0.99, 11), 3.169, 1e-3);
}

TEST(Replicates, APlanDividesByTheWeightsOrByTheNodes) {
  const Problem problem = make_problem(Job{}, 1, {"f"});
  Plan plan = test::sobol_plan(problem);
  const std::vector<Tally> tallies{two_nodes(2, 0.5), two_nodes(4, 1.5)};
  const OutputStatistics ratios = statistics_of(problem, plan, 2, {2, 2}, tallies).outputs[0];
  EXPECT_EQ(ratios.replicates, (std::vector<long double>{2, 4}));
  EXPECT_DOUBLE_EQ(static_cast<double>(ratios.scatter), 1);
  // The pooled ratio is (2 + 12) / (1 + 3).
  EXPECT_EQ(ratios.ratio_bias, 3 - 3.5);

  plan.normalise = false;
  const Statistics plain = statistics_of(problem, plan, 2, {2, 2}, tallies);
  EXPECT_EQ(plain.outputs[0].replicates, (std::vector<long double>{1, 6}));
  EXPECT_EQ(plain.outputs[0].ratio_bias, 0);
  EXPECT_EQ(plain.outputs[0].magnitude, 3.5);
  EXPECT_EQ(plain.mean_weight.mean, 1);
  EXPECT_EQ(plain.nodes, 4U);
}

TEST(Replicates, AnIntervalHoldsAllOfABoundedBias) {
  OutputStatistics output;
  output.sampling_error = 3;
  output.rounding_error = 4;
  EXPECT_EQ(output.std_error(), 5);
  output.digits_bound = output.end_bound = 100;
  EXPECT_NEAR(static_cast<double>(1.96L * output.std_error()), 1.96 * 5 + 200, 1e-12);
}

}  // namespace
}  // namespace mobiq
