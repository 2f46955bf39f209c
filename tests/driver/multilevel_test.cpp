#include <numbers>

#include "driver/levels.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq::test {
namespace {

using Point = std::span<const double>;

/// How many of 40 seeds end as done with an interval that holds `exact`.
int seeds_that_cover(const Model& model, Options options, double exact) {
  int count = 0;
  options.pilot = Use::off;
  for (options.seed = 0; options.seed < 40; ++options.seed) {
    const Result result = integrate(model, options);
    count += result.status == Status::done && covers(result.outputs[0], exact);
  }
  return count;
}

TEST(Multilevel, MeetsTheToleranceWithFewPointsOnFineLevels) {
  const Result result = integrate(model_with_levels(3, 12, smooth), multilevel_to(1e-5));
  const OutputEstimate& output = result.outputs[0];
  ASSERT_EQ(result.status, Status::done);
  EXPECT_TRUE(covers(output, smooth_mean));
  EXPECT_LE(output.interval.value_or(std::array{0.0, HUGE_VAL})[1] - output.estimate,
            1e-5 * output.estimate);
  EXPECT_LT(result.levels.size(), 12);
  EXPECT_LT(100 * result.levels.back().points, result.levels[0].points);
  double sum = 0;
  for (const LevelEstimate& level : result.levels) sum += level.estimates[0];
  EXPECT_NEAR(sum, output.estimate, 1e-14);
  // E exp(x₁/2 + x₂/4) sin(x₃ + x₁) is exp(5/32 - 1) sin(1/2).
  const double h = std::ldexp(1, -static_cast<int>(result.levels.size()));
  const double bias = smooth_mean * h * h * (1 + std::sin(0.5) / std::numbers::e - h);
  EXPECT_GT(output.discretisation_error.value_or(0), bias);
  EXPECT_LT(output.discretisation_error.value_or(0), 2 * bias);
  EXPECT_NEAR(output.estimate, smooth_mean + bias, 4 * output.std_error.value_or(0));
}

TEST(Multilevel, IntervalsHoldWhateverTheOrder) {
  EXPECT_GE(seeds_that_cover(model_with_levels(3, 12, smooth), multilevel_to(1e-3), smooth_mean),
            38);
  const auto slow = [](Point x, double h) { return 1 + x[0] * x[0] + h * std::abs(x[1]); };
  EXPECT_GE(seeds_that_cover(model_with_levels(2, 14, slow), multilevel_to(3e-3), 2), 38);
  // The noise in the corrections falls more slowly than their mean.
  const auto rough = [](Point x, double h) {
    return 1 + h * h + h * std::sin(9 * (x[0] + x[1] * x[2]) / h) + x[0];
  };
  EXPECT_GE(seeds_that_cover(model_with_levels(3, 14, rough), multilevel_to(2e-2), 1), 36);
  // The corrections change sign.
  const auto turning = [](Point x, double h) { return 1 + x[0] + h * h * (1 - 3.43 * h); };
  EXPECT_GE(seeds_that_cover(model_with_levels(1, 12, turning), multilevel_to(1e-3), 1), 38);
}

TEST(Multilevel, IndicatorsThatRarelyDifferAreNotTakenToAgree) {
  const auto exceeds = [](Point x, double h) { return x[0] + x[1] > 2 + h * h ? 1.0 : 0.0; };
  EXPECT_GE(
      seeds_that_cover(model_with_levels(2, 12, exceeds), multilevel_to(2e-2), std::erfc(1) / 2),
      36);
}

TEST(Multilevel, CorrectionsFollowARareEventIntoTheTail) {
  const auto exceeds = [](Point x, double h) { return x[0] > 5 + h * h ? 1.0 : 0.0; };
  const Result result = integrate(model_with_levels(1, 12, exceeds), multilevel_to(1e-2));
  EXPECT_EQ(result.status, Status::done);
  EXPECT_TRUE(covers(result.outputs[0], std::erfc(5 / std::numbers::sqrt2) / 2));
}

TEST(Multilevel, LevelsThatAgreeEndSoon) {
  const auto exact = [](Point x, double) { return std::exp(x[0]); };
  const Result result = integrate(model_with_levels(1, 12, exact), multilevel_to(1e-9));
  EXPECT_EQ(result.status, Status::done);
  EXPECT_EQ(result.levels.size(), 3);
  EXPECT_NEAR(result.outputs[0].estimate, std::exp(0.5), 2e-9);
}

TEST(Multilevel, TooFewLevelsMissTheToleranceWithAnIntervalThatHolds) {
  const Result result = integrate(model_with_levels(3, 4, smooth), multilevel_to(1e-6));
  EXPECT_EQ(result.status, Status::tolerance_not_met);
  EXPECT_TRUE(covers(result.outputs[0], smooth_mean));
  EXPECT_NE(result.warnings.at(0).find("the finest level, level 3"), std::string::npos);
  EXPECT_LT(result.evaluations, 1e6);
}

TEST(Multilevel, LevelsWithoutALimitAreUnreliable) {
  const auto growing = [](Point x, double h) { return 5 + x[0] - std::log(h) * 1e-4; };
  const Result result = integrate(model_with_levels(1, 6, growing), multilevel_to(1e-3));
  EXPECT_EQ(result.status, Status::unreliable);
  EXPECT_NE(result.warnings.at(0).find("does not converge"), std::string::npos);
}

TEST(Multilevel, AZeroIntegralAsksForAnAbsoluteTolerance) {
  const auto odd = [](Point x, double h) { return std::sin(x[0] + x[1]) + h * h * x[1]; };
  const Result result = integrate(model_with_levels(2, 20, odd), multilevel_to(1e-3));
  EXPECT_EQ(result.status, Status::tolerance_not_met);
  EXPECT_NE(result.warnings.at(0).find("`abs_tol`"), std::string::npos);
  EXPECT_LT(result.levels.size(), 10);
}

TEST(Multilevel, InterruptedAndTightenedRunsRepeatOnlyProbes) {
  ScratchFolder folder;
  std::atomic<bool> interrupt = false;
  std::atomic<int> calls = 0;
  const Model model = model_with_levels(3, 12, [&](Point x, double h) {
    if (++calls % 30000 == 0) interrupt = true;
    return smooth(x, h);
  });
  Options options = multilevel_to(1e-4);
  const Result whole = integrate(model, options);
  const int needed = calls.exchange(0);
  options.output = folder / "run.h5";
  options.if_exists = IfExists::resume;
  options.interrupt = &interrupt;
  Result result;
  int turns = 0;
  do {
    interrupt = false;
    options.threads = 1 + ++turns % 3;
    result = integrate(model, options);
  } while (result.status == Status::interrupted);
  EXPECT_GT(turns, 1);
  EXPECT_EQ(result.model_calls, whole.model_calls);
  // Each resume checks eight nodes of each level, and a node past level 0 takes two calls.
  EXPECT_GE(calls, needed);
  EXPECT_LE(calls - needed, std::ssize(whole.levels) * turns * 16);
  EXPECT_EQ(result.outputs[0].replicates, whole.outputs[0].replicates);
  EXPECT_EQ(read_result(options.output).history.back().outputs[0].discretisation_error,
            whole.outputs[0].discretisation_error);

  options.interrupt = nullptr;
  options.rel_tol = 1e-5;
  result = integrate(model, options);
  EXPECT_GT(result.levels.size(), whole.levels.size());
  EXPECT_TRUE(covers(result.outputs[0], smooth_mean));
}

TEST(Multilevel, LooksForLargeDifferencesInATail) {
  const auto capped = [](Point x, double h) { return std::min(std::exp(x[0]), 8 / h); };
  EXPECT_GE(seeds_that_cover(model_with_levels(1, 10, capped), multilevel_to(2e-3), std::exp(0.5)),
            36);
}

TEST(Multilevel, RefusesWhatItCannotDo) {
  EXPECT_TRUE(throws_with([] { integrate(model_with_levels(3, 1, smooth), multilevel_to(1e-3)); },
                          "two or more levels"));
  EXPECT_TRUE(throws_with([] { integrate(model_with_levels(3, 4, smooth), multilevel_to(0)); },
                          "`rel_tol`"));
}

}  // namespace
}  // namespace mobiq::test
