#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "grids/corners.hpp"
#include "grids/frontier.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// A grid of standard normal variables that follows one function.
class GrownGrid {
 public:
  GrownGrid(std::size_t dim, test::Function f)
      : grid_(std::vector(dim, Weight::normal())), f_(std::move(f)) {
    add(grid_.first_indices());
  }

  void add(const std::vector<MultiIndex>& indices) {
    const std::vector<double> nodes = grid_.nodes_of(indices);
    std::vector<bool> usable;
    for (std::size_t at = 0; at < nodes.size(); at += grid_.dim()) {
      values_.push_back(f_(std::span(nodes).subspan(at, grid_.dim())));
      usable.push_back(std::isfinite(values_.back()));
    }
    grid_.add(indices, usable);
  }

  void grow(int rounds, std::size_t calls, double unexplained = 0) {
    for (int round = 0; round < rounds; ++round) {
      const std::size_t before = grid_.nodes();
      add(Frontier(grid_, surpluses().sizes(), 0.01, unexplained).take(calls));
      EXPECT_LE(grid_.nodes(), before + calls);
    }
  }

  double corner_miss(double coupling) const {
    std::vector<double> values = values_;
    const std::vector<double> corners = corner_nodes(grid_);
    for (std::size_t at = 0; at < corners.size(); at += grid_.dim())
      values.push_back(f_(std::span(corners).subspan(at, grid_.dim())));
    return miss_at_corners(grid_, values, coupling);
  }

  const SparseGrid& grid() const { return grid_; }
  Surpluses surpluses() const { return {grid_, values_}; }
  double integral() const { return static_cast<double>(surpluses().integral()); }

 private:
  SparseGrid grid_;
  test::Function f_;
  std::vector<double> values_;
};

TEST(SparseGrid, APairOfAxesIntegratesTheirProductOfSquares) {
  GrownGrid grown(3, [](auto x) { return 1 + x[0] * x[0] * x[2] * x[2] + x[1]; });
  EXPECT_EQ(grown.grid().nodes(), 7U);
  EXPECT_NEAR(grown.integral(), 1, 1e-15);
  grown.add({{{0, 1}, {2, 1}}});
  EXPECT_EQ(grown.grid().nodes(), 11U);
  EXPECT_NEAR(grown.integral(), 2, 1e-14);
}

TEST(SparseGrid, ItsExpansionHasThePolynomialsCoefficients) {
  GrownGrid grown(2, [](auto x) { return 5 + 2 * x[0] - 3 * x[0] * x[1]; });
  grown.add({{{0, 1}, {1, 1}}});
  auto terms = grown.surpluses().terms();
  EXPECT_NEAR((terms[{{0, 1}}]), 2, 1e-14);
  EXPECT_NEAR((terms[{{1, 1}}]), 0, 1e-14);
  EXPECT_NEAR((terms[{{0, 1}, {1, 1}}]), -3, 1e-14);
}

TEST(SparseGrid, ItSpendsItsNodesOnTheVariablesThatMatter) {
  GrownGrid grown(30, [](auto x) { return std::cos(x[17] + x[4] / 2) + 1e-3 * x[9]; });
  grown.grow(8, 40);
  EXPECT_NEAR(grown.integral(), std::exp(-0.625), 1e-9);
  EXPECT_GE(grown.grid().on_axis(17).size(), 3U);
  EXPECT_EQ(grown.grid().on_axis(0).size(), 1U);
}

TEST(SparseGrid, AProductNeedsLittleMoreThanItsAxes) {
  constexpr int dim = 12;
  GrownGrid grown(dim, [](auto x) {
    double sum = 0;
    for (const double variable : x) sum += variable / 4;
    return std::exp(sum);
  });
  grown.grow(5, 50);
  EXPECT_NE(grown.surpluses().coupling(), 0);
  EXPECT_NEAR(grown.integral(), std::exp(dim / 32.0), 1e-10);
}

TEST(SparseGrid, AnUnexplainedNormSendsItOffFlatAxes) {
  const auto blind_spot = [](auto x) { return x[0] + std::pow(x[1] * x[2], 2); };
  GrownGrid grown(3, blind_spot);
  grown.grow(3, 30, 1);
  EXPECT_NEAR(grown.integral(), 1, 1e-13);
}

TEST(SparseGrid, AnIndexOnWhichTheModelFailsIsLeftOut) {
  GrownGrid grown(2, [](auto x) { return x[0] > 3 ? NAN : std::exp(x[0] / 10 + x[1]); });
  grown.grow(6, 30);
  EXPECT_TRUE(grown.grid().has_failed({{0, 2}}));
  EXPECT_NEAR(grown.integral(), std::exp(0.505), 1e-7);
}

// The outer nodes of the three-point Gauss–Hermite rule are ±√3.
TEST(Corners, TheyShowTheInteractionThatAGridLacksAndNothingElse) {
  GrownGrid grown(3, [](auto x) { return std::exp(x[1]) + std::pow(x[0] * x[2], 2); });
  EXPECT_NEAR(grown.corner_miss(0), 9, 1e-13);
  grown.add({{{0, 1}, {2, 1}}});
  EXPECT_NEAR(grown.corner_miss(0), 0, 1e-13);
}

TEST(Corners, TheProductModelIsExactThereForAProduct) {
  const GrownGrid grown(4, [](auto x) { return 2 * std::exp(x[0] + x[1] - x[2] + x[3] / 2); });
  EXPECT_GT(grown.corner_miss(0), 1);
  EXPECT_NEAR(grown.corner_miss(0.5), 0, 1e-11);
}

}  // namespace
}  // namespace mobiq
