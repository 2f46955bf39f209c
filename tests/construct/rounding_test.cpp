// What makes the search's choices the same on every machine.
#include <algorithm>

#include "construct/kernels.hpp"
#include "construct/search/choice.hpp"
#include "construct/search/correlation.hpp"
#include "construct/search/orbits.hpp"
#include "support/checks.hpp"

namespace mobiq::construct {
namespace {

TEST(Correlation, ExactEqualsTheDirectSumToAHundredBits) {
  for (const std::size_t length : {1, 2, 3, 19, 64, 90, 255}) {
    const auto random = [&](std::uint64_t stream) {
      std::vector<DoubleDouble> values;
      for (std::size_t k = 0; k < length; ++k)
        values.push_back(DoubleDouble(6 * RandomKey(stream)[k].uniform() - 3) / 3);
      return values;
    };
    const auto kernel = random(1), signal = random(2);
    std::vector<DoubleDouble> out(length);
    Correlation<DoubleDouble>(kernel, 104).exact(signal, 1, out);
    for (std::size_t i = 0; i < length; ++i) {
      DoubleDouble sum;
      for (std::size_t k = 0; k < length; ++k) sum = sum + signal[k] * kernel[(k + i) % length];
      EXPECT_LT(std::abs((sum - out[i]).high), 0x1p-100 * static_cast<double>(length));
    }
  }
}

// A kernel against itself has the largest sums that a search meets.
TEST(Correlation, RoughStaysWellWithinItsBound) {
  for (const std::uint64_t n : {16, 31, 1021, 4096, 65521, 1 << 18}) {
    const auto residues = lattice_residues(n);
    std::vector<double> kernel;
    for (std::size_t k = lattice_orbits(n).back().start; k < residues.size(); ++k) {
      kernel.push_back(korobov_kernel<double>(residues[k], n, 3));
    }
    Correlation<double> correlation(kernel, 60);
    std::vector<DoubleDouble> exact(kernel.size());
    correlation.exact(kernel, 1, exact);
    const auto rough = correlation.rough(kernel);
    double worst = 0;
    for (std::size_t i = 0; i < rough.size(); ++i)
      worst = std::max(worst, std::abs((exact[i] - rough[i]).high));
    EXPECT_LT(worst, Correlation<double>::rough_error * static_cast<double>(kernel.size()) / 10)
        << n;
  }
}

TEST(Choice, IsCertainOnlyIfRoundingCannotChangeIt) {
  constexpr double uncertainty = tie_width / 4;
  int certain = 0;
  for (std::uint64_t trial = 0; trial < 2000; ++trial) {
    const auto choose_with = [&](double error) {
      const RandomKey key = RandomKey(7)[trial];
      std::vector<double> increases(8);
      for (std::size_t i = 0; i < increases.size(); ++i) {
        increases[i] =
            1 + 6 * tie_width * (key[i].uniform() - 0.1) + error * (2 * key[i][0].uniform() - 1);
      }
      const std::vector<Level> levels{{increases, 0, 1e-30, error}};
      return choose(levels, {0}, increases.size());
    };
    const Choice exact = choose_with(0), rough = choose_with(uncertainty);
    ASSERT_TRUE(exact.certain);
    ASSERT_NE(exact.candidate, 0U);
    ASSERT_TRUE(!rough.certain || rough.candidate == exact.candidate) << trial;
    certain += rough.certain;
  }
  EXPECT_GT(certain, 200);
  EXPECT_LT(certain, 1800);
}

}  // namespace
}  // namespace mobiq::construct
