#include "dense/decompositions.hpp"

#include <numbers>

#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(Symmetric, FindsTheSineModesOfTheSecondDifference) {
  constexpr std::size_t n = 9;
  std::vector<double> matrix(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    matrix[i * n + i] = 2;
    if (i > 0) matrix[i * n + i - 1] = matrix[(i - 1) * n + i] = -1;
  }
  const Eigenpairs pairs = symmetric_eigenpairs(matrix, n);
  const double step = std::numbers::pi / (n + 1);
  for (std::size_t k = 0; k < n; ++k) {
    EXPECT_NEAR(pairs.values[k], 2 + 2 * std::cos(step * double(k + 1)), 1e-14);
    EXPECT_NEAR(pairs.vectors.back()[k], std::sqrt(0.2) * std::sin(step * double(k + 1)), 1e-14);
  }
}

TEST(Singular, PairsOfOrthogonalRowsAreThoseRows) {
  const Eigenpairs pairs = right_singular_pairs({{0, 0, -2}, {3, 4, 0}});
  ASSERT_EQ(pairs.values.size(), 2);
  EXPECT_NEAR(pairs.values[0], 25, 1e-13);
  EXPECT_NEAR(pairs.values[1], 4, 1e-13);
  EXPECT_NEAR(pairs.vectors[0][0], 0.6, 1e-15);
  EXPECT_NEAR(pairs.vectors[0][1], 0.8, 1e-15);
  EXPECT_NEAR(pairs.vectors[1][2], 1, 1e-15);
}

}  // namespace
}  // namespace mobiq
