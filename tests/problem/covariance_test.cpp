#include "problem/variables/covariance.hpp"

#include <algorithm>
#include <charconv>
#include <random>

#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(Covariance, FactorTimesItsTransposeIsTheMatrixInAnyUnits) {
  constexpr std::size_t dim = 30;
  // A Brownian path that starts at 0, with units from 1e-15 to 1e14.
  const auto unit = [](std::size_t i) { return std::pow(10.0, static_cast<double>(i) - 15); };
  std::vector<double> covariance(dim * dim);
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j < dim; ++j)
      covariance[i * dim + j] = static_cast<double>(std::min(i, j)) * (unit(i) * unit(j));
  }
  const std::vector<double> factor = covariance_factor(covariance, dim).matrix;
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j < dim; ++j) {
      double product = 0;
      for (std::size_t k = 0; k < dim; ++k) product += factor[i * dim + k] * factor[j * dim + k];
      EXPECT_NEAR(product, covariance[i * dim + j], 1e-12 * unit(i) * unit(j));
    }
  }
}

TEST(Covariance, PerfectlyCorrelatedVariablesGetNoNoise) {
  for (std::size_t dim = 2; dim <= 40; ++dim) {
    const std::vector<double> factor =
        covariance_factor(std::vector<double>(dim * dim, 4), dim).matrix;
    for (std::size_t k = 0; k < factor.size(); ++k)
      ASSERT_NEAR(std::abs(factor[k]), k % dim == 0 ? 2 : 0, 1e-13) << dim;
  }
}

TEST(Covariance, OnlyASymmetricSemidefiniteMatrixIsTaken) {
  const auto refused = [](const std::vector<double>& matrix, std::size_t dim, const char* words) {
    return test::throws_with([&] { covariance_factor(matrix, dim); }, words);
  };
  EXPECT_TRUE(refused({1, 0, 0, -1}, 2, "variance 2 is -1"));
  EXPECT_TRUE(refused({1, 0, 0.5, 1}, 2, "not symmetric"));
  EXPECT_TRUE(refused({1, 1e-9, 1e-9, 1e-20}, 2, "correlation beyond 1"));
  EXPECT_TRUE(refused({1, -0.6, -0.6, -0.6, 1, -0.6, -0.6, -0.6, 1}, 3, "eigenvalue -0.2"));
  EXPECT_TRUE(refused({1, std::nan(""), std::nan(""), 1}, 2, "covariance"));
}

double printed(double value, std::chars_format format, int precision) {
  std::array<char, 64> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value, format, precision).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

/// B B' for a random B of `rank` columns, less `deficit` of each variance.
std::vector<double> low_rank(std::size_t dim, std::size_t rank, double deficit,
                             std::mt19937_64& random) {
  std::vector<double> b(dim * rank), covariance(dim * dim);
  for (double& entry : b)
    entry = (random() % 2 == 0 ? 1 : -1) * (0.5 + static_cast<double>(random()) * 0x1p-63);
  for (std::size_t k = 0; k < covariance.size(); ++k) {
    for (std::size_t r = 0; r < rank; ++r)
      covariance[k] += b[k / dim * rank + r] * b[k % dim * rank + r];
    if (k % (dim + 1) == 0) covariance[k] *= 1 - deficit;
  }
  return covariance;
}

TEST(Covariance, RoundingIsMendedAndADeficitBeyondItIsNot) {
  std::mt19937_64 random(1);
  int mended = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const std::size_t dim = 2 + random() % 12, rank = 1 + random() % (dim - 1);
    const int digits = 3 + static_cast<int>(random() % 9);
    const bool fixed = trial % 2 == 0;
    const double unit = std::pow(10.0, fixed ? -digits : 1 - digits);
    const auto rounded = [&](std::vector<double> matrix) {
      for (double& entry : matrix)
        entry =
            printed(entry, fixed ? std::chars_format::fixed : std::chars_format::general, digits);
      return matrix;
    };
    const std::vector<double> given = rounded(low_rank(dim, rank, 0, random));
    const auto [factor, mending] = covariance_factor(given, dim);
    mended += mending > 0;
    for (std::size_t i = 0; i < dim; ++i) {
      for (std::size_t j = 0; j < dim; ++j) {
        double product = 0;
        for (std::size_t k = 0; k < dim; ++k) product += factor[i * dim + k] * factor[j * dim + k];
        const double size = std::sqrt(given[i * dim + i] * given[j * dim + j]);
        const double change = std::abs(product - given[i * dim + j]);
        ASSERT_LE(change, (mending + 2e-12) * size) << trial;
        ASSERT_LE(change, 3 * unit * (fixed ? 1 : size)) << trial;
      }
    }
    if (digits < 5) continue;
    const auto faulty = rounded(low_rank(dim, rank, 300 * unit, random));
    EXPECT_TRUE(test::throws_with([&] { covariance_factor(faulty, dim); }, "indefinite")) << trial;
  }
  EXPECT_GT(mended, 400);
}

TEST(Covariance, SinglePrecisionAndPublishedCorrelationsCountAsRounded) {
  std::mt19937_64 random(2);
  std::vector<double> singles = low_rank(8, 3, 0, random);
  for (double& entry : singles) entry = static_cast<float>(entry);
  EXPECT_NEAR(covariance_factor(singles, 8).mending, 1e-7, 0.99e-7);
  // Two independent variables and their sum.
  EXPECT_NEAR(covariance_factor({1, 0, 0.71, 0, 1, 0.71, 0.71, 0.71, 1}, 3).mending, 0.003, 0.002);
}

TEST(Covariance, RoundNumbersAreTakenAtTheirWord) {
  for (const std::vector<double>& matrix :
       std::vector<std::vector<double>>{{1, 0.9, 0.7, 0.9, 1, 0.3, 0.7, 0.3, 1},
                                        {1, 1.001, 1.001, 1},
                                        {1, 1.0000001, 1.0000001, 1},
                                        {2, 2.001, 2.001, 2},
                                        {1, 1.5, 1.5, 2.2},
                                        {0, 0.00123, 0.00123, 1.2345}}) {
    EXPECT_TRUE(test::throws_with([&] { covariance_factor(matrix, matrix.size() == 9 ? 3 : 2); },
                                  "indefinite"))
        << matrix[1];
  }
}

}  // namespace
}  // namespace mobiq
