#include "sums/digits.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mobiq {
namespace {

double bound_for(const std::vector<double>& values, Answers answers) {
  TermSums sums;
  sums.low = std::ranges::min(values);
  sums.high = std::ranges::max(values);
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  return static_cast<double>(rounding_bound(digits_of(values), answers, sums, std::abs(mean)));
}

TEST(Digits, DoNotDependOnGrouping) {
  const std::vector<double> values{1234.57, 0.5, 1e-3, 77};
  Digits joined = digits_of(std::span(values).subspan(2));
  joined += digits_of(std::span(values).first(2));
  EXPECT_EQ(joined, digits_of(values));
  EXPECT_EQ(joined.decimals, 6);
  EXPECT_EQ(joined.last_place, -3);
}

TEST(Digits, PrintedValuesAreOffByHalfTheirLastDigit) {
  EXPECT_NEAR(bound_for({1234.57, 1234.56}, Answers::printed), 0.005, 1e-12);
  EXPECT_NEAR(bound_for({-1234.57, -1234.57}, Answers::printed), 0.005, 1e-12);
  EXPECT_NEAR(bound_for({117, 118, 118}, Answers::printed), 0.5, 1e-12);
}

TEST(Digits, IndicatorsCountsAndFullDoublesAreExact) {
  for (const std::vector<double>& values :
       {std::vector<double>{0, 1}, {3, 17, 250}, {0.25, 0.5, 1}, {std::sqrt(2.0), 1}})
    EXPECT_EQ(bound_for(values, Answers::printed), 0);
}

TEST(Digits, SinglePrecisionShowsInTheBits) {
  EXPECT_NEAR(bound_for({1.1F, 0.9F}, Answers::computed), 0x1p-23, 1e-12);
  EXPECT_EQ(bound_for({1.1, 0.9}, Answers::computed), 0);
}

TEST(Digits, SinglePrecisionShowsThroughMoreDecimals) {
  // The floats nearest to 1.1 and 0.9, printed with 9 and with 12 digits.
  EXPECT_NEAR(bound_for({1.10000002, 0.899999976}, Answers::printed), 0x1p-23, 1e-12);
  EXPECT_NEAR(bound_for({1.10000002384, 0.899999976158}, Answers::printed), 0x1p-23, 1e-12);
  EXPECT_NEAR(bound_for({1.10000005, 0.899999976}, Answers::printed), 5e-9, 1e-12);
}

}  // namespace
}  // namespace mobiq
