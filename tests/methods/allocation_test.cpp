#include "methods/multilevel/allocation.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace mobiq {
namespace {

using Doublings = std::vector<std::size_t>;

TEST(Allocation, NothingIsSpentOnAGoalThatIsMet) {
  const Allocation found = allocate({{1, 9, {1}}, {4, 9, {1}}}, {2});
  EXPECT_EQ(found.doublings, (Doublings{0, 0}));
  EXPECT_EQ(found.cost, 0);
}

TEST(Allocation, EachOutputDrawsPointsToItsOwnLevel) {
  const Allocation found = allocate({{1, 9, {26, 0}}, {10, 9, {0, 2}}, {100, 9, {0, 0}}}, {1, 1});
  EXPECT_EQ(found.doublings, (Doublings{3, 1, 0}));
  EXPECT_EQ(found.cost, 1 + 2 + 4 + 10);
}

TEST(Allocation, ALevelThatIsUsedUpSetsTheGoalOfTheOthers) {
  EXPECT_EQ(allocate({{1, 20, {80}}, {4, 0, {10}}}, {1}).doublings, (Doublings{2, 0}));
  EXPECT_EQ(allocate({{1, 2, {1e6}}}, {0}).doublings, Doublings{2});
}

TEST(Allocation, ItMeetsTheGoalAtUnderTwiceTheCostOfAFullSearch) {
  for (const double cost : {2.0, 8.0, 100.0}) {
    for (const double variance : {0.01, 0.3, 5.0}) {
      const double goal = 1e-3;
      const auto left = [&](std::size_t a, std::size_t b) {
        return 1 / std::pow(3, a) + variance / std::pow(3, b);
      };
      double least = HUGE_VAL;
      for (std::size_t a = 0; a < 20; ++a) {
        for (std::size_t b = 0; b < 20; ++b) {
          if (left(a, b) <= goal)
            least = std::min(least, std::exp2(a) - 1 + cost * (std::exp2(b) - 1));
        }
      }
      const Allocation found = allocate({{1, 20, {1}}, {cost, 20, {variance}}}, {goal});
      EXPECT_LE(left(found.doublings[0], found.doublings[1]), goal);
      EXPECT_LT(found.cost, 2 * least);
    }
  }
}

}  // namespace
}  // namespace mobiq
