#include "planning/irregularities/steps.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace mobiq {
namespace {

/// `f` at 17 places, `spacing` apart, with `middle` in the middle.
std::vector<double> around(double middle, double spacing, const std::function<double(double)>& f) {
  std::vector<double> values;
  for (int i = -8; i <= 8; ++i) values.push_back(f(middle + i * spacing));
  return values;
}

TEST(Steps, AJumpStandsOutFromAFarSteeperSlope) {
  const auto steps = unexplained_steps(
      around(0, 0.01, [](double x) { return std::exp(x) + (x > 0.025 ? 1e-6 : 0); }));
  EXPECT_EQ(std::ranges::max_element(steps) - steps.begin(), 10);
  EXPECT_NEAR(steps[10], 1e-6, 2e-8);
  EXPECT_TRUE(has_lone_step(steps));
}

TEST(Steps, SmoothValuesHaveNone) {
  const auto steps = unexplained_steps(around(1, 0.01, [](double x) { return std::sin(x); }));
  EXPECT_LT(std::ranges::max(steps), 1e-13);
}

TEST(Steps, APoleIsNoLoneStep) {
  const auto pole = [](double x) { return 1 / std::sqrt(std::abs(x)); };
  const auto values = around(0.003, 0.01, pole);
  EXPECT_FALSE(has_lone_step(unexplained_steps(values)));
  EXPECT_EQ(sharper_end(values, 7), 8);
  EXPECT_EQ(sharper_end(values, 8), 8);
}

double order_of(const std::function<double(double)>& f) {
  std::vector<Flanks> looks;
  double spacing = 1e-3;
  for (const double offset : {0.4, -0.1, 0.3}) {
    const auto values = around(offset * spacing, spacing, f);
    looks.push_back({flank_slope(values, 8), std::abs(values[4]) + std::abs(values[12])});
    spacing /= 8;
  }
  return pole_order(looks, 8);
}

TEST(Steps, ThreeLooksGiveTheOrderOfAPole) {
  for (const double order : {0.2, 0.5, 0.9})
    EXPECT_NEAR(order_of([&](double x) { return 1 + std::pow(std::abs(x), -order); }), order, 0.02);
}

TEST(Steps, NeitherAPeakNorAnOscillationIsAPole) {
  EXPECT_EQ(order_of([](double x) { return 1 / (1e-6 + x * x); }), 0);
  EXPECT_LT(order_of([](double x) { return 3 + std::sin(7 * std::log(std::abs(x))); }), 0.3);
}

}  // namespace
}  // namespace mobiq
