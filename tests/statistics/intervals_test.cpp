#include "statistics/error_bar/intervals.hpp"

#include <gtest/gtest.h>

#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// Student's factor for 95% and 16 replicates.
constexpr double t_of_16 = 2.131449546;

Problem with_tolerance(double rel_tol, double abs_tol = 0) {
  Job job;
  job.rel_tol = rel_tol;
  job.abs_tol = abs_tol;
  return make_problem(job, 1, {"f"});
}

Total total_of(long double mean, long double error) {
  Total total;
  total.mean = mean;
  total.sampling_error = error;
  total.magnitude = total.sums.largest = 1;
  return total;
}

Result concluded(const Problem& problem, const Total& total, std::uint64_t nodes = 1 << 30,
                 const Diagnosis& diagnosis = {}) {
  const Intervals intervals(problem);
  Result result;
  intervals.record({&total, 1}, nodes, diagnosis, result);
  intervals.conclude({&total, 1}, diagnosis, result);
  return result;
}

double upper_end(const Result& result) {
  return result.outputs[0].interval.value_or(std::array<double, 2>{NAN, NAN})[1];
}

TEST(Intervals, TheDiscretisationErrorWidensTheIntervalButNotTheStandardError) {
  Total total = total_of(1, 0.125);
  total.discretisation_error = 0.5;
  const Result result = concluded(with_tolerance(0), total);
  EXPECT_EQ(result.outputs[0].std_error, 0.125);
  EXPECT_NEAR(upper_end(result), 1 + t_of_16 * 0.125 + 0.5, 1e-9);
}

TEST(Intervals, EitherToleranceWillDoAndAComplexOneGoesByTheModulus) {
  const Problem problem = with_tolerance(0.01, 0.02);
  const Intervals intervals(problem);
  EXPECT_TRUE(intervals.meets_tolerance(total_of(0, 0.009)));
  EXPECT_TRUE(intervals.meets_tolerance(total_of(-5, 0.02)));
  Total part = total_of(3, 0.02);
  EXPECT_FALSE(intervals.meets_tolerance(part));
  part.other_part = 4;
  EXPECT_TRUE(intervals.meets_tolerance(part));
}

TEST(Intervals, ARunToAToleranceClaimsNoMoreThanItsNodesCouldSee) {
  const Problem problem = with_tolerance(1e-3);
  EXPECT_NEAR(upper_end(concluded(problem, total_of(1, 1e-12), 30'000)), 1 + 3.0 / 30'000, 1e-12);
  const Result few = concluded(problem, total_of(1, 1e-12), 100);
  EXPECT_NEAR(upper_end(few), 1 + 0.99e-3, 1e-12);
  EXPECT_EQ(few.status, Status::done);
}

TEST(Intervals, AMissedToleranceNamesItsCause) {
  const auto cause = [](const Total& total) {
    const Result result = concluded(with_tolerance(1e-6), total);
    EXPECT_EQ(result.status, Status::tolerance_not_met);
    return result.warnings.at(0);
  };
  EXPECT_NE(cause(total_of(1, 0.01)).find("points are used up"), std::string::npos);
  EXPECT_NE(cause(total_of(0.01, 0.01)).find("may be zero"), std::string::npos);
  Total rounded = total_of(1, 1e-9);
  rounded.digits_bound = 1e-4;
  EXPECT_NE(cause(rounded).find("values are rounded"), std::string::npos);
}

TEST(Intervals, ADoubtMakesAResultUnreliableAndARemarkDoesNot) {
  const Problem problem = with_tolerance(0.1);
  EXPECT_EQ(concluded(problem, total_of(1, 0), 1000, {{"doubt"}, {}}).status, Status::unreliable);
  EXPECT_EQ(concluded(problem, total_of(1, 0), 1000, {{}, {"remark"}}).status, Status::done);
}

}  // namespace
}  // namespace mobiq
