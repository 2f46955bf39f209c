#include "sampling/sampler.hpp"

#include "support/checks.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

Tally tally_of(const Problem& problem, const SamplingScheme& scheme, std::uint64_t points,
               std::uint64_t batch) {
  Evaluators evaluators;
  Sampler sampler(problem, scheme, evaluators);
  Tally tally;
  for (std::uint64_t first = 0; first < points; first += batch)
    sampler.add({0, 0, 0, points}, first, batch, tally);
  return tally;
}

TEST(Sampler, SumsAreThoseOfTheValuesThatTheModelGaveInAnyBatches) {
  long double sum = 0;
  const Problem problem =
      make_problem(test::cube_job(2, 64), point_model([&](std::span<const double> x) {
                     const double value = x[0] - 3 * x[1];
                     sum += value;
                     return value;
                   }));
  const SamplingScheme scheme{test::sobol_plan(problem)};
  const Tally whole = tally_of(problem, scheme, 64, 64);
  EXPECT_NEAR(static_cast<double>(whole.outputs[0].sum.value() - sum), 0, 1e-15);
  EXPECT_EQ(whole.weights.sum.value(), 64);
  EXPECT_EQ(whole.model_calls, 64U);
  EXPECT_TRUE(tally_of(problem, scheme, 64, 4).outputs == whole.outputs);
}

TEST(Sampler, ACorrectionSumsDifferencesOfValuesAndOfTheirSquares) {
  Job job = test::cube_job(1, 256);
  job.multilevel = job.variance = true;
  job.rel_tol = 0.1;
  const auto constant = [](double value) { return [=](std::span<const double>) { return value; }; };
  // The levels have the values 5 and 2.
  const Problem problem = make_problem(job, test::model_with_levels(constant(1), constant(4), 2));
  SamplingScheme scheme{test::sobol_plan(problem)};
  EXPECT_EQ(tally_of(problem, scheme, 8, 8).outputs[1].sum.value(), 8 * 25);
  scheme.level = 1;
  const Tally correction = tally_of(problem, scheme, 8, 8);
  EXPECT_EQ(correction.outputs[0].sum.value(), 8 * (2 - 5));
  EXPECT_EQ(correction.outputs[1].sum.value(), 8 * (4 - 25));
}

TEST(Sampler, AListedNodeAtWhichTheModelFailsGetsNaN) {
  const Problem problem =
      make_problem(test::cube_job(1, 64), point_model([](std::span<const double> x) {
                     if (x[0] < 0) throw std::domain_error("negative");
                     return std::sqrt(x[0]);
                   }));
  SamplingScheme scheme{test::sobol_plan(problem)};
  scheme.listed_nodes = {4, -1, 9};
  scheme.keep_values = scheme.values_only = true;
  std::vector<double> values = tally_of(problem, scheme, 3, 3).values;
  ASSERT_EQ(values.size(), 6U);
  EXPECT_TRUE(std::isnan(values[3]));
  values[3] = -1;
  EXPECT_EQ(values, (std::vector<double>{0, 2, 1, -1, 2, 3}));
}

TEST(Sampler, AValueThatIsNotFiniteIsAnErrorThatAddsNothing) {
  const Problem problem =
      make_problem(test::cube_job(1, 64),
                   point_model([](std::span<const double> x) { return std::log(x[0] - 0.5); }));
  const SamplingScheme scheme{test::sobol_plan(problem)};
  Evaluators evaluators;
  Sampler sampler(problem, scheme, evaluators);
  Tally tally;
  EXPECT_TRUE(test::throws_with<ModelError>(
      [&] {
        sampler.add({0, 0, 0, 8}, 0, 8, tally);
      },
      "'f' is NaN"));
  EXPECT_EQ(tally.model_calls, 0U);
  EXPECT_TRUE(tally.outputs.empty());
}

}  // namespace
}  // namespace mobiq
