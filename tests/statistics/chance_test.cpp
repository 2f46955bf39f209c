#include "statistics/error_bar/chance.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "maps/node_map.hpp"
#include "statistics/error_bar/tails.hpp"

namespace mobiq {
namespace {

constexpr std::size_t replicates = 16;

class Chance : public testing::Test {
 protected:
  Chance() { plan.maps = {natural_map(problem.density(0), 0, true)}; }

  /// Adds the next n, with replicates that are `deviation` above and below 1 by turns.
  void add(long double deviation, double largest = 1) {
    Statistics& now = history.emplace_back();
    now.points = std::uint64_t{32} << history.size();
    now.nodes = replicates * now.points;
    OutputStatistics& output = now.outputs.emplace_back();
    for (std::size_t r = 0; r < replicates; ++r) {
      output.replicates.push_back(1 + (r % 2 == 0 ? deviation : -deviation));
      output.log_largest.push_back(std::log(largest));
    }
    output.sums.low = 0;
    output.sums.high = output.sums.largest = largest;
    output.rounding_error = 1e-16L;
    output.summarise_replicates();
    allow_for_chance(problem, plan, history);
  }

  const OutputStatistics& last() const { return history.back().outputs[0]; }
  double error_in_nodes() const {
    return static_cast<double>(last().sampling_error * history.back().nodes);
  }

  Problem problem = make_problem(Job{}, 1, {"f"});
  Plan plan;
  std::vector<Statistics> history;
};

TEST_F(Chance, ASteadyFallIsTakenAtItsWord) {
  for (int k = 0; k < 6; ++k) add(std::ldexp(1.0L, -6 - k));
  EXPECT_NEAR(static_cast<double>(last().sampling_error / last().scatter), 1, 1e-9);
}

TEST_F(Chance, FastConvergenceKeepsItsDigits) {
  for (const long double deviation : {1e-2L, 1e-4L, 1e-8L, 1e-15L}) add(deviation);
  EXPECT_LT(last().sampling_error, 1e-15);
}

TEST_F(Chance, AJumpThatHidesIsRememberedFromTheNBefore) {
  // A jump of 1 gives the replicates errors of ±1 / 2n, until they all happen to agree.
  for (int k = 0; k < 4; ++k) add(std::ldexp(1.0L, -7 - k));
  add(0);
  add(0);
  EXPECT_NEAR(error_in_nodes(), 1.5, 0.1);
}

TEST_F(Chance, AJumpThatThePilotFoundSetsAFloor) {
  plan.jumps = {4};
  add(0);
  EXPECT_NEAR(error_in_nodes(), 6, 1e-9);
}

TEST_F(Chance, APartInLargerTermsCountsUntilTheRunHasSeenThem) {
  plan.large_terms = {{{1000, 0.25}}};
  add(1e-3L);
  EXPECT_EQ(last().sampling_error, 0.25);
  add(1e-3L, 600);
  EXPECT_EQ(last().missed_part, 0);
}

TEST_F(Chance, TheTailIndexIsTheGrowthOfTheLargestTermOrThePilotsPole) {
  for (int k = 0; k < 10; ++k) add(1e-3L, std::exp2(0.8 * k));
  EXPECT_NEAR(static_cast<double>(tail_index(plan, history, 0).value), 0.8, 0.06);
  EXPECT_TRUE(tail_index(plan, history, 0).is_heavy());
  history.clear();
  add(1e-3L);
  EXPECT_FALSE(tail_index(plan, history, 0).is_heavy());
  plan.pole_orders = {0.5};
  EXPECT_TRUE(tail_index(plan, history, 0).is_heavy());
}

}  // namespace
}  // namespace mobiq
