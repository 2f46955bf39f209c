#include "rules/point_set.hpp"

#include <boost/random/sobol.hpp>
#include <set>

#include "mobiq/core/batch.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

std::vector<std::uint64_t> column(const PointSet& points, std::size_t coordinate,
                                  std::uint64_t first, std::size_t count) {
  std::vector<std::uint64_t> out(count + batch_padding);
  points.generate(coordinate, first, count, out.data());
  out.resize(count);
  return out;
}

std::uint64_t reversed(std::uint64_t index) {
  std::uint64_t result = 0;
  for (int bit = 0; bit < 64; ++bit) result |= ((index >> bit) & 1) << (63 - bit);
  return result;
}

TEST(Lattice, EmbeddedPointsAreRadicalInversesTimesZ) {
  const Lattice lattice{max_points, {1, 0x2545F4914F6CDD1D}};
  const PointSet points(lattice, 2, max_points, {});
  test::on_every_target([&] {
    for (const std::uint64_t first : {std::uint64_t{0}, std::uint64_t{1001}, max_points - 300}) {
      const auto u = column(points, 1, first, 300);
      for (std::size_t i = 0; i < u.size(); ++i) {
        ASSERT_EQ(u[i], reversed(first + i) * lattice.generator[1]);
      }
    }
  });
}

TEST(Lattice, AnySingleNIsExactUpToTheLimit) {
  for (const std::uint64_t n : {std::uint64_t{1000}, std::uint64_t{1021}, max_points - 57}) {
    const std::uint64_t z = n / 3 + 74;
    const PointSet points(Lattice{n, {1, z}}, 2, n, {});
    test::on_every_target([&] {
      const auto u = column(points, 1, n - 999, 999);
      for (std::size_t i = 0; i < u.size(); ++i) {
        ASSERT_EQ(u[i], std::uint64_t(((__uint128_t{n - 999 + i} * z % n) << 64) / n));
      }
    });
  }
}

TEST(Lattice, PastItsSizeKeepsItsPointsAndRepeatsNone) {
  const Lattice lattice{64, {1, 19, 27}};
  const PointSet small(lattice, 3, 64, {});
  const PointSet large(lattice, 3, 4096, {});
  for (std::size_t j = 0; j < 3; ++j) {
    EXPECT_EQ(column(small, j, 0, 64), column(large, j, 0, 64));
    const auto u = column(large, j, 0, 4096);
    EXPECT_EQ(std::set(u.begin(), u.end()).size(), 4096U);
  }
}

TEST(Net, OrderTwoStartsWithThePointsInQmcpysManual) {
  const PointSet points(Sobol{2}, 3, 4, {});
  const std::vector<std::vector<double>> published{
      {0, .75, .4375, .6875}, {0, .75, .9375, .1875}, {0, .75, .1875, .9375}};
  for (std::size_t j = 0; j < 3; ++j) {
    for (std::size_t i = 0; i < 4; ++i) {
      EXPECT_EQ(double(column(points, j, i, 1)[0]) * 0x1p-64, published[j][i]);
    }
  }
}

TEST(Net, InterlacesBoostsSobolSequenceAtAnyIndex) {
  for (unsigned order = 1; order <= 4; ++order) {
    const std::size_t dim = rule_dim(Sobol{order});
    const PointSet points(Sobol{order}, dim, max_points, {});
    boost::random::sobol engine(dim * order);
    for (const std::uint64_t step : {5ULL, 70000ULL, (1ULL << 45) + 12345}) {
      // Boost skips the origin and runs in Gray code order.
      engine.seed(step - 1);
      std::vector<std::uint64_t> plain(dim * order);
      engine.generate(plain.begin(), plain.end());
      const std::uint64_t index = step ^ (step >> 1);
      test::on_every_target([&] {
        for (std::size_t j = 0; j < dim; j += 13) {
          std::uint64_t expected = 0;
          for (unsigned digit = 0; digit < 64; ++digit) {
            expected =
                expected * 2 + ((plain[j * order + digit % order] >> (63 - digit / order)) & 1);
          }
          ASSERT_EQ(column(points, j, index - index % 64, 64)[index % 64], expected);
        }
      });
    }
  }
}

TEST(Net, ScramblingKeepsOnePointInEachElementaryBox) {
  for (const bool nested : {false, true}) {
    const PointSet points(Sobol{1}, 2, 256, {RandomKey(3), true, nested});
    const PointSet plainer(Sobol{1}, 2, 256, {RandomKey(3), nested, false});
    const auto x = column(points, 0, 0, 256);
    const auto y = column(points, 1, 0, 256);
    EXPECT_NE(x, column(plainer, 0, 0, 256));
    EXPECT_EQ(column(points, 1, 101, 1)[0], y[101]);
    for (int bits = 1; bits < 8; ++bits) {
      std::set<std::pair<std::uint64_t, std::uint64_t>> boxes;
      for (std::size_t i = 0; i < 256; ++i) boxes.emplace(x[i] >> (64 - bits), y[i] >> (56 + bits));
      EXPECT_EQ(boxes.size(), 256U);
    }
  }
}

// Under Owen's scramble the mean of x has the variance 1 / (12 n³), and is nearly normal. Under a
// linear one the variance is the same, but the kurtosis is about n.
TEST(Net, ANestedScrambleGivesNormalErrorsOfOwensVariance) {
  constexpr std::size_t n = 256, seeds = 4000;
  double squares = 0, fourth_powers = 0;
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    double sum = 0;
    for (const auto u : column(PointSet(Sobol{1}, 1, n, {RandomKey(seed), true, true}), 0, 0, n))
      sum += double(u) * 0x1p-64 - 0.5;
    const double square = sum * sum * 12 * n;
    squares += square / seeds;
    fourth_powers += square * square / seeds;
  }
  EXPECT_NEAR(squares, 1, 0.1);
  EXPECT_NEAR(fourth_powers, 3, 0.6);
}

TEST(PointSet, RefusesMoreThanTheRuleHolds) {
  EXPECT_TRUE(test::throws_with([] { PointSet(Sobol{2}, 1834, 8, {}); }, "1833 dimensions"));
  EXPECT_TRUE(test::throws_with([] { PointSet(Lattice{7, {1}}, 1, 8, {}); }, "7 points"));
}

}  // namespace
}  // namespace mobiq
