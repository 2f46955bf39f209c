#include "statistics/error_bar/diagnosis.hpp"

#include <gtest/gtest.h>

#include "support/computed_series.hpp"

namespace mobiq {
namespace {

Diagnosis diagnosis_of(double (*f)(double)) {
  const Problem problem = make_problem(
      test::cube_job(1, 4096), point_model([f](std::span<const double> x) { return f(x[0]); }));
  const Plan plan = test::sobol_plan(problem);
  return diagnose(problem, plan, test::computed_series(problem, {plan}).history());
}

testing::AssertionResult is_one_with(const std::vector<std::string>& list, const char* words) {
  if (list.size() == 1 && list[0].find(words) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << testing::PrintToString(list);
}

TEST(Diagnosis, ASmoothIntegrandPasses) {
  const Diagnosis found = diagnosis_of([](double x) { return std::exp(x); });
  EXPECT_TRUE(found.doubts.empty() && found.remarks.empty());
  EXPECT_FALSE(found.undecided);
}

TEST(Diagnosis, AConstantGetsARemarkAndZeroADoubt) {
  const Diagnosis constant = diagnosis_of([](double) { return 2.0; });
  EXPECT_TRUE(constant.doubts.empty());
  EXPECT_TRUE(is_one_with(constant.remarks, "same value at every node"));
  EXPECT_TRUE(is_one_with(diagnosis_of([](double) { return 0.0; }).doubts, "was 0 at all"));
}

TEST(Diagnosis, ADivergentIntegralIsDoubted) {
  EXPECT_TRUE(is_one_with(diagnosis_of([](double x) { return 1 / x; }).doubts, "heavy tails"));
}

TEST(Diagnosis, ARareEventIsDoubtedOnAnyBackground) {
  // About 7 of the 65536 nodes are in it.
  EXPECT_TRUE(is_one_with(diagnosis_of([](double x) { return x < 1e-4 ? 1.0 : 0.0; }).doubts,
                          "rests on about"));
  EXPECT_TRUE(is_one_with(diagnosis_of([](double x) { return x < 1e-4 ? 0.0 : 1.0; }).doubts,
                          "differs from 1"));
}

TEST(Diagnosis, AMapThatMissesTheWeightIsDoubtedBeforeTheOutputs) {
  Job job;
  job.dim = 1;
  job.points = 64;
  const Problem problem =
      make_problem(job, point_model([](std::span<const double>) { return 0.0; }));
  Plan plan = test::sobol_plan(problem);
  plan.maps = {{0, MapKind::mobius, 0, 300}};
  const Diagnosis found = diagnose(problem, plan, test::computed_series(problem, {plan}).history());
  EXPECT_TRUE(is_one_with(found.doubts, "should sum to 1"));
}

}  // namespace
}  // namespace mobiq
