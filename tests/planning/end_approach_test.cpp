#include "planning/irregularities/end_approach.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "mobiq/maps/weight.hpp"

namespace mobiq {
namespace {

using Depth = EndApproach::Depth;

struct Walk {
  EndApproach approach;
  std::size_t calls = 0;
};

Walk walk(const std::function<double(double)>& f, End end, Depth depth = Depth::all_the_way,
          const Weight& weight = Weight::uniform()) {
  Walk done{{weight.density(), end, 1, {1e-200, 1e200}, depth}};
  for (auto x = done.approach.wanted(); !x.empty(); x = done.approach.wanted()) {
    done.calls += x.size();
    for (double& place : x) place = f(place);
    done.approach.take({x});
  }
  return done;
}

TEST(EndApproach, BoundsWhatRoundingHidesOfAPoleAtOne) {
  for (const double order : {0.25, 0.5, 0.8}) {
    const auto [end, calls] = walk([&](double x) { return std::pow(1 - x, -order); }, End::high);
    ASSERT_TRUE(end.has_limit() && end.is_singular());
    EXPECT_EQ(end.limit(), std::nextafter(1.0, 0.0));
    const double lost = std::pow(1 - end.limit(), 1 - order) * order / (1 - order);
    EXPECT_GE(end.remainder(0).bound, lost);
    EXPECT_LE(end.remainder(0).bound, 1.2 * lost);
    EXPECT_FALSE(end.remainder(0).diverges);
  }
}

TEST(EndApproach, SeesDivergenceAlsoIfTheModelOverflows) {
  for (const double order : {1.0, 3.0}) {
    const auto f = [&](double x) { return std::pow(x, -order); };
    EXPECT_TRUE(walk(f, End::low).approach.remainder(0).diverges);
  }
}

TEST(EndApproach, StopsWhereCancellationTurnsToNoise) {
  const auto [end, calls] = walk([](double x) { return (1 - std::cos(x)) / (x * x); }, End::low);
  ASSERT_TRUE(end.has_limit());
  EXPECT_GT(end.limit(), 1e-6);
  EXPECT_FALSE(end.is_singular());
  EXPECT_LT(end.remainder(0).bound, 1e-9);
}

TEST(EndApproach, ASmoothSolverPaysFourCalls) {
  const auto smooth = [](double x) { return std::exp(x); };
  const auto [end, calls] = walk(smooth, End::low, Depth::only_if_singular);
  EXPECT_EQ(calls, 4);
  EXPECT_FALSE(end.has_limit());
}

TEST(EndApproach, AModelThatFailsFarFromTheEndGetsNoLimit) {
  const auto failing = [](double x) { return x > 1e-5 ? std::sqrt(x) : NAN; };
  EXPECT_FALSE(walk(failing, End::low).approach.has_limit());
}

TEST(EndApproach, BoundsATailUpToWhereTheModelFails) {
  const Weight flat = Weight::formula("x > 0");
  const auto tail = [](double x) { return x < 1e9 ? std::pow(x, -1.5) : NAN; };
  const EndApproach end = walk(tail, End::high, Depth::all_the_way, flat).approach;
  ASSERT_TRUE(end.has_limit());
  EXPECT_NEAR(end.remainder(0).bound * std::sqrt(end.limit()) / 2, 1.1, 0.1);
  const auto slow = [](double x) { return 1 / (1 + x); };
  EXPECT_TRUE(walk(slow, End::high, Depth::all_the_way, flat).approach.remainder(0).diverges);
}

}  // namespace
}  // namespace mobiq
