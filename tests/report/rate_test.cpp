#include "report/plots/rate.hpp"

#include <gtest/gtest.h>

#include "report/sample_result.hpp"

namespace mobiq::report {
namespace {

using test::result_with;

double order_of(const Result& result, Work work = Work::evaluations) {
  const auto rate = fit_rate(result, 0, work);
  return rate ? rate->order : std::nan("");
}

TEST(Rate, IsThatOfAPowerLawDespiteThePilot) {
  const Result result = result_with([](double n) { return std::pow(n, -1.5); });
  for (const Work work : {Work::evaluations, Work::seconds}) {
    const Rate rate = fit_rate(result, 0, work).value_or(Rate{});
    EXPECT_NEAR(rate.order, 1.5, 1e-9);
    EXPECT_NEAR(rate.error_at(work_of(result.history.back(), work)), 0x1p-30, 0x1p-55);
  }
}

TEST(Rate, LeavesOutTheRoundingFloorAlsoOfAZeroIntegral) {
  EXPECT_NEAR(order_of(result_with([](double n) { return std::pow(n, -4); }, 1e-16)), 4, 0.01);
}

TEST(Rate, IsThatOfTheLastSteps) {
  EXPECT_NEAR(order_of(result_with([](double n) { return std::min(1.0, 4096 / n); })), 1, 1e-9);
}

TEST(Rate, IsNegativeIfTheErrorGrows) {
  EXPECT_NEAR(order_of(result_with([](double n) { return std::sqrt(n); })), -0.5, 1e-9);
}

TEST(Rate, CountsStepsThatAddAlmostNoWorkOnce) {
  Result result = result_with([](double n) { return n < 1e6 ? 1 / n : 0.1 / n; });
  const double order = order_of(result);
  result.history.resize(result.history.size() + 5, Snapshot(result.history.back()));
  EXPECT_EQ(order_of(result), order);
}

TEST(Rate, AgainstTimeIsMissingIfCheckpointsTakeTheTime) {
  Result result = result_with([](double n) { return 1 / n; });
  double seconds = 0;
  for (Snapshot& step : result.history)
    step.seconds = (seconds += 0.01) + 1e-7 * static_cast<double>(step.evaluations);
  EXPECT_FALSE(fit_rate(result, 0, Work::seconds));
}

TEST(Rate, AgainstTimeLeavesOutStepsThatEndedTogether) {
  Result result = result_with([](double n) { return 1 / n; });
  for (std::size_t k = 0; k < 10; ++k) result.history[k].seconds = result.history[10].seconds;
  EXPECT_NEAR(order_of(result, Work::seconds), 1, 1e-9);
}

TEST(Rate, IsMissingWithoutABasis) {
  EXPECT_FALSE(fit_rate(result_with([](double) { return 0.0; }), 0, Work::evaluations));
  EXPECT_FALSE(fit_rate(result_with([](double) { return 1e-17; }, 1e-16), 0, Work::evaluations));
  Result result = result_with([](double n) { return 1 / n; });
  for (Snapshot& step : result.history) step.seconds = 1;
  EXPECT_FALSE(fit_rate(result, 0, Work::seconds));
  result.history.resize(3);
  EXPECT_TRUE(fit_rate(result, 0, Work::evaluations));
  result.status = Status::unreliable;
  EXPECT_FALSE(fit_rate(result, 0, Work::evaluations));
  result.status = Status::done;
  result.history.resize(2);
  EXPECT_FALSE(fit_rate(result, 0, Work::evaluations));
}

}  // namespace
}  // namespace mobiq::report
