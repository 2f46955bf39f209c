#include "surrogates/cross_fit.hpp"

#include <gtest/gtest.h>

#include <random>

#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// Independent normal nodes in eight folds, with a function's values.
struct FittedSample {
  static constexpr std::size_t dim = 20, size = 240;

  explicit FittedSample(const test::Function& f) {
    std::mt19937_64 random(1);
    std::normal_distribution<double> normal;
    std::vector<double> node(dim);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < dim; ++j) variables[j][i] = node[j] = normal(random);
      values.push_back(f(node));
      folds.push_back(i % cross_folds);
    }
  }

  CrossFit fit() const {
    Job job;
    job.dim = dim;
    return cross_fit(make_problem(job, dim, {"f"}), variables.nodes(size), values, folds, {},
                     {1e9});
  }

  Columns variables{dim, size};
  std::vector<double> values;
  std::vector<unsigned> folds;
};

double sparse_cubic(std::span<const double> x) {
  return 4 + x[13] + x[2] * x[2] + x[13] * x[2] / 2 + x[13] * x[13] * x[13] / 10;
}

TEST(CrossFit, ASparsePolynomialLeavesItsMean) {
  const FittedSample sample(sparse_cubic);
  const CrossFit fit = sample.fit();
  for (std::size_t i = 0; i < FittedSample::size; ++i)
    EXPECT_NEAR(sample.values[i] - fit.held_out[i], 5, 1e-11);
}

TEST(CrossFit, AnInteractionIsFoundWithoutSlopes) {
  const FittedSample sample([](auto x) { return x[3] * x[16]; });
  EXPECT_NEAR(sample.fit().held_out[0], sample.values[0], 1e-11);
}

TEST(CrossFit, NoiseGetsNoPolynomial) {
  EXPECT_EQ(FittedSample([](auto x) { return std::sin(1e6 * x[0]); }).fit().terms, 0U);
}

TEST(CrossFit, AFoldsPolynomialHasNotSeenItsValues) {
  FittedSample sample(sparse_cubic);
  sample.values[8] += 0.1;
  const CrossFit fit = sample.fit();
  EXPECT_NEAR(sample.values[8] - fit.held_out[8], 5.1, 1e-9);
}

TEST(CrossFit, ANodeInNoFitIsOnlyPredicted) {
  FittedSample sample(sparse_cubic);
  const double true_value = std::exchange(sample.values.back(), NAN);
  sample.folds.back() = in_no_fit;
  EXPECT_NEAR(true_value - sample.fit().held_out.back(), 5, 1e-11);
}

}  // namespace
}  // namespace mobiq
