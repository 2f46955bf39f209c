#include "methods/multilevel/discretisation.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace mobiq {
namespace {

/// Level 0, and corrections with these means, each of one sign and known to within `error`.
Parts corrections(const std::vector<long double>& means, long double error = 0) {
  Parts parts(1);
  for (const long double mean : means) {
    OutputStatistics& part = parts.emplace_back();
    part.mean = mean;
    part.magnitude = std::abs(mean);
    part.sampling_error = error;
  }
  return parts;
}

TEST(Discretisation, AGeometricSeriesGetsItsRemainderWithAMargin) {
  for (const long double ratio : {0.25L, 0.5L, 0.7L}) {
    long double remainder = 0;
    for (int l = 3; l < 200; ++l) remainder += std::pow(ratio, l);
    const Discretisation found =
        estimate_discretisation(corrections({-1, -ratio, -ratio * ratio}), 2);
    EXPECT_TRUE(found.converges);
    EXPECT_NEAR(static_cast<double>(found.ratio / ratio), 1, 1e-15);
    EXPECT_NEAR(static_cast<double>(found.error / remainder), 1.25, 1e-15);
  }
}

TEST(Discretisation, AFallFasterThanTheOrderIsNotBelieved) {
  EXPECT_EQ(estimate_discretisation(corrections({1, 1e-6L}), 2).error,
            estimate_discretisation(corrections({1, 0.25}), 2).error);
}

TEST(Discretisation, OneCorrectionIsTakenToHalve) {
  EXPECT_EQ(estimate_discretisation(corrections({1}), 2).error, 1.25);
}

TEST(Discretisation, MeansAndMagnitudesMustBothFall) {
  EXPECT_FALSE(estimate_discretisation(corrections({1, 0.9L}), 2).converges);
  Parts cancelling = corrections({1, 0.25});
  cancelling[2].magnitude = 1;
  EXPECT_FALSE(estimate_discretisation(cancelling, 2).converges);
}

TEST(Discretisation, NoiseRaisesTheErrorButNotWhatItMightFallTo) {
  const Discretisation exact = estimate_discretisation(corrections({1, 0.5}), 2);
  const Discretisation noisy = estimate_discretisation(corrections({1, 0.5}, 0.1L), 2);
  EXPECT_GT(noisy.error, exact.error);
  EXPECT_LT(noisy.least, exact.error);
}

}  // namespace
}  // namespace mobiq
