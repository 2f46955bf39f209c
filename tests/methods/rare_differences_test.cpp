#include "methods/multilevel/rare_differences.hpp"

#include <gtest/gtest.h>

#include "support/computed_series.hpp"

namespace mobiq {
namespace {

/// An indicator on three levels, which is 1 below each one's threshold. Level 0 has 16 × 256 nodes,
/// and the corrections have 16 × `points`.
struct Indicator {
  Indicator(std::array<double, 3> thresholds, std::uint64_t points) {
    problem.levels.clear();
    for (const double threshold : thresholds) {
      const auto below = [=](std::span<const double> x) { return x[0] < threshold ? 1.0 : 0.0; };
      problem.levels.push_back({"", point_model(below).make_evaluator});
    }
    std::vector<Series> levels;
    SamplingScheme scheme{test::sobol_plan(problem)};
    for (; scheme.level < 3; scheme.branch = ++scheme.level) {
      levels.push_back(test::computed_series(problem, scheme));
      problem.points = points;
    }
    seen = allowed = parts_of(problem, levels, 0);
    allow_for_rare_differences(problem, levels, allowed);
  }

  Problem problem = make_problem(test::cube_job(1, 256), 0, {"f"});
  Parts seen, allowed;
};

TEST(RareDifferences, ALevelWithNoDifferenceGetsTheErrorThatTheOneBeforePredicts) {
  const Indicator run({0.5, 0.625, 0.625}, 64);
  EXPECT_FALSE(is_thin(run.seen[1]));
  EXPECT_EQ(run.allowed[1].sampling_error, run.seen[1].sampling_error);
  ASSERT_EQ(run.seen[2].sampling_error, 0);
  // By the rule of three, 1024 nodes may all miss a set of probability 3 / 1024.
  EXPECT_DOUBLE_EQ(static_cast<double>(run.allowed[2].magnitude), 3.0 / 1024);
  EXPECT_DOUBLE_EQ(static_cast<double>(run.allowed[2].sampling_error), std::sqrt(3.0) / 1024);
}

TEST(RareDifferences, LevelsAreTakenToAgreeOnlyWithAsManyPointsAsTheCoarsest) {
  EXPECT_EQ(Indicator({0.5, 0.5, 0.5}, 64).allowed[1].sampling_error, 1.0L / 1024);
  EXPECT_EQ(Indicator({0.5, 0.5, 0.5}, 256).allowed[1].sampling_error, 0);
}

TEST(RareDifferences, SkewnessWidensTheErrorsOfFewTerms) {
  const auto widening = [](int terms) {
    Parts parts(1);
    parts[0].sampling_error = parts[0].sums.largest = 1;
    parts[0].sums.magnitude = {{terms, 0, 0}, 0};
    allow_for_skewness(parts);
    return static_cast<double>(parts[0].sampling_error);
  };
  EXPECT_DOUBLE_EQ(widening(2), 1.8);
  EXPECT_DOUBLE_EQ(widening(24), 1.5);
  EXPECT_DOUBLE_EQ(widening(1200), 1.01);
}

}  // namespace
}  // namespace mobiq
