#include "planning/planner.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "planning/choosing/candidates.hpp"
#include "planning/control/control_fit.hpp"
#include "planning/measuring/directions.hpp"
#include "planning/measuring/importance.hpp"
#include "planning/measuring/locate.hpp"
#include "planning/trials/forecast.hpp"
#include "planning/trials/successive_halving.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

using Point = std::span<const double>;

/// A problem with a pilot that has started its pass.
struct Bench {
  Bench(std::size_t dim, std::uint64_t points, const test::Function& f,
        const Weight& weight = Weight::normal())
      : problem(problem_of(dim, points, f, weight)) {
    pilot.plan_for(points);
  }

  static Problem problem_of(std::size_t dim, std::uint64_t points, const test::Function& f,
                            const Weight& weight) {
    Job job = test::cube_job(dim, points);
    job.weights = {weight};
    return make_problem(job, point_model(f));
  }

  Basis natural() const { return default_design(problem).basis; }
  Plan plan() { return make_plan(problem, executor, cost); }

  Problem problem;
  test::SerialExecutor executor{problem};
  PilotCost cost;
  Pilot pilot{problem, executor, cost};
};

TEST(Importance, OfALinearModelIsItsSquaredSlopes) {
  Bench bench(
      3, 4096, [](Point x) { return x[0] + 3 * x[2]; }, Weight::uniform());
  const Basis basis = measure_importance(bench.pilot);
  EXPECT_EQ(basis.order, (std::vector<std::size_t>{2, 0, 1}));
  EXPECT_NEAR(basis.importance[2], 0.9, 1e-12);
}

TEST(Importance, GroupsFindOneVariableAmongAThousand) {
  Bench bench(1000, 256, [](Point x) { return x[613]; });
  EXPECT_EQ(measure_importance(bench.pilot).order[0], 613);
  EXPECT_LE(bench.cost.evaluations, 256);
}

TEST(Directions, ARidgeBecomesOneVariable) {
  Bench bench(6, 4096, [](Point x) { return std::sin(x[0] + x[1] - x[4]); });
  const auto rotated = rotation_from_gradients(bench.pilot, bench.natural());
  const RotatedBasis found = rotated.value_or(RotatedBasis{bench.natural()});
  EXPECT_LT(found.remainder, 1e-9);
  EXPECT_NEAR(found.basis.importance[found.basis.order[0]], 1, 1e-9);
}

TEST(Directions, VariablesThatAreNotNormalAreNotTurned) {
  Job job = test::cube_job(4, 4096);
  job.weights = {Weight::uniform(), Weight::normal(), Weight::normal(), Weight::normal()};
  const Problem problem =
      make_problem(job, point_model([](Point x) { return x[0] * std::exp(x[1] + x[2] - x[3]); }));
  test::SerialExecutor executor(problem);
  PilotCost cost;
  const Plan plan = make_plan(problem, executor, cost);
  ASSERT_FALSE(plan.reflections.empty());
  for (const auto& mirror : plan.reflections) EXPECT_EQ(mirror[0], 0);
}

TEST(ControlFit, RecoversHermiteCoefficients) {
  // x² - 1 is √2 times the orthonormal polynomial of degree 2.
  Bench bench(2, 4096, [](Point x) { return 5 + x[0] * x[0] - 3 * x[1]; });
  const Basis basis = bench.natural();
  const Sample sample = bench.pilot.sample(
      "fit", trial_plan(bench.problem, fitting_design(bench.problem, basis)), 512);
  const ControlVariate fit = fit_control_variate(bench.pilot, basis, sample, 20);
  std::map<ControlVariate::Term, double> found;
  for (std::size_t t = 0; t < fit.terms.size(); ++t) found[fit.terms[t]] = fit.coefficients[0][t];
  EXPECT_NEAR((found[{{0, 2}}]), std::sqrt(2.0), 1e-9);
  EXPECT_NEAR((found[{{1, 1}}]), -3, 1e-9);
}

TEST(TailSearch, RecentresOnTheTiltedMass) {
  // exp(9 x) times the normal weight is a normal with the mean 9.
  Bench bench(1, 4096, [](Point x) { return std::exp(9 * x[0]); });
  const Design design = search_tails(bench.pilot, bench.natural()).recentred.value_or(Design{});
  ASSERT_EQ(design.recentrings.size(), 1);
  EXPECT_NEAR(design.recentrings[0].centre, 9, 0.3);
  EXPECT_NEAR(design.recentrings[0].width, 1, 0.3);
}

TEST(TailSearch, LeavesAnOrdinaryIntegrandAlone) {
  Bench bench(2, 4096, [](Point x) { return 2 + std::cos(x[0] * x[1]); });
  EXPECT_FALSE(search_tails(bench.pilot, bench.natural()).recentred);
}

TEST(Locate, FindsTheDecilesOfAFarExponential) {
  Bench bench(
      1, 4096, [](Point x) { return std::exp(-x[0] / 1e5); }, Weight::formula("x > 0"));
  const Deciles found = locate(bench.pilot).deciles[0].value_or(Deciles{});
  EXPECT_NEAR(found.median / 1e5, std::log(2.0), 0.3);
  EXPECT_NEAR(found.high / 1e5, std::log(10.0), 0.8);
}

TEST(Candidates, StartWithTheStandardDesignAndKeepToTheUsersOptions) {
  Bench bench(3, 4096, [](Point x) { return x[0]; });
  const auto designs = candidate_designs(bench.problem, bench.natural(), {}, 4096);
  EXPECT_EQ(designs[0].net_order, 1);
  EXPECT_EQ(designs[0].mobius, 0);
  EXPECT_TRUE(std::ranges::any_of(designs, is_all_mobius));
  bench.problem.mobius_dims = 1;
  for (const Design& design : candidate_designs(bench.problem, bench.natural(), {}, 4096))
    EXPECT_EQ(design.mobius, 1);
}

TEST(Forecast, IsWithinAFactorOfThreeForAStratifiedLine) {
  // A shifted rule of n points has an error of 1 / (n √12) on f(u) = u.
  Bench bench(
      1, 1 << 16, [](Point x) { return x[0]; }, Weight::uniform());
  Plan plan = test::sobol_plan(bench.problem);
  plan.scramble = false;
  std::vector<std::uint64_t> edges;
  for (std::uint64_t edge = 0; edge <= 1024; edge += 32) edges.push_back(edge);
  const auto blocks = bench.pilot.tallies("trial", {bench.pilot.scheme(plan)}, edges)[0];
  const Forecast ahead = forecast(blocks, 0, false, 1024, 4096, {});
  EXPECT_NEAR(ahead.rate, 1, 0.25);
  EXPECT_NEAR(std::log(static_cast<double>(ahead.error) * 4096 * std::sqrt(12.0)), 0, std::log(3));
}

TEST(SuccessiveHalving, TheMobiusLatticeWinsOnASmoothLineAndEntersOnce) {
  Bench bench(1, 4096, [](Point x) { return std::cos(x[0]); });
  const Design standard = standard_design(bench.problem, bench.natural());
  const Design mobius = default_design(bench.problem);
  const std::vector<Sample> references;
  SuccessiveHalving trials(bench.pilot, references);
  for (const Design& design : {standard, mobius, mobius}) trials.enter(design);
  ASSERT_EQ(trials.size(), 2);
  trials.run_round(1024);
  EXPECT_EQ(trials.ranking()[0]->design.mobius, 1);
}

TEST(Planner, MeasuresAJumpAndNextToNoneAtAKink) {
  const auto jump_of = [](const test::Function& f) {
    Bench bench(1, 1024, f, Weight::uniform());
    bench.problem.control_variate = Use::off;
    return bench.plan().jumps.at(0);
  };
  EXPECT_NEAR(jump_of([](Point x) { return x[0] + (x[0] > 0.3 ? 0.25 : 0); }), 0.25, 0.01);
  // A kink's step is at most its slope times the spacing of the last look, 2 / (1,027 × 512).
  EXPECT_LT(jump_of([](Point x) { return std::abs(x[0] - 0.3); }), 4e-6);
}

TEST(Planner, GivesASingularEndTheLogarithmicMap) {
  Bench bench(
      1, 1024, [](Point x) { return 1 / std::sqrt(x[0]); }, Weight::uniform());
  EXPECT_EQ(bench.plan().maps[0].kind, MapKind::log_mobius);
}

TEST(Planner, KeepsToItsBudgetAndRepeatsItself) {
  const auto f = [](Point x) { return std::abs(x[0]) * (x[1] + x[2] > 2.5 ? 1 : 0); };
  for (const std::uint64_t points : {1, 8, 32, 128, 2048}) {
    for (const Weight& weight : {Weight::normal(), Weight::uniform(0, 2), Weight::student(5)}) {
      Bench first(3, points, f, weight), second(3, points, f, weight);
      EXPECT_EQ(first.plan(), second.plan());
      EXPECT_LE(3 * first.cost.evaluations, points * first.problem.replicates);
    }
  }
}

}  // namespace
}  // namespace mobiq
