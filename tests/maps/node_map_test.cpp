#include "maps/node_map.hpp"

#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <numbers>

#include "core/random.hpp"
#include "mobiq/core/batch.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

namespace bm = boost::math;
constexpr long double pi = std::numbers::pi_v<long double>;

/// Both tails down to 2^-64, and the bulk.
std::vector<std::uint64_t> test_points() {
  std::vector<std::uint64_t> cube{1, ~0ULL, 1ULL << 62, 3ULL << 62};
  for (std::uint64_t i = 0; i < 300; ++i) {
    const std::uint64_t bits = RandomKey(i).bits();
    cube.insert(cube.end(), {bits, (bits >> i % 60) + 1, ~(bits >> i % 60)});
  }
  return cube;
}

/// The probability of the nearer tail.
long double tail_of(std::uint64_t u) { return std::min(u, -u) * 0x1p-64L; }
long double sign_of(std::uint64_t u) { return u >> 63 ? 1 : -1; }

struct Mapped {
  std::vector<double> x, weights;
  bool operator==(const Mapped&) const = default;
};

/// Also checks that every target gives the same bits.
Mapped mapped(const Weight& weight, const CoordinateMap& map,
              const std::vector<std::uint64_t>& points) {
  std::vector<Mapped> results;
  test::on_every_target([&] {
    const std::size_t room = padded(points.size());
    auto cube = points;
    cube.resize(room);
    Mapped result{std::vector<double>(room), std::vector<double>(room)};
    NodeMap node_map({map}, {weight}, 1e-200, room);
    node_map.begin(points.size());
    node_map.map(0, cube.data(), result.x.data());
    node_map.finish(result.weights.data());
    result.x.resize(points.size());
    result.weights.resize(points.size());
    results.push_back(result);
    EXPECT_TRUE(result == results.front());
  });
  return results.front();
}

template <class Distribution>
void expect_mobius(const Weight& weight, const Distribution& distribution, double tolerance) {
  const auto cube = test_points();
  const auto [x, w] = mapped(weight, {0, MapKind::mobius, 0, 2.5}, cube);
  for (std::size_t i = 0; i < cube.size(); ++i) {
    const long double node = 2.5L * sign_of(cube[i]) / std::tan(pi * tail_of(cube[i]));
    EXPECT_NEAR(x[i], double(node), 7e-16 * (std::abs(x[i]) + 1));
    const auto exact = double(pdf(distribution, node) * pi * (6.25L + node * node) / 2.5L);
    if (exact < 0.9e-200) {
      EXPECT_EQ(w[i], 0);
    } else if (exact > 1.1e-200) {
      const double conditioning = 1 + std::abs(std::log(exact)) + std::log1p(x[i] * x[i]);
      EXPECT_NEAR(w[i] / exact, 1, tolerance * conditioning) << x[i];
    }
  }
}

TEST(Mobius, MatchesTheFormulaInBothTails) {
  expect_mobius(Weight::normal(0.5, 2), bm::normal_distribution<long double>(0.5, 2), 2e-15);
  expect_mobius(Weight::logistic(-1, 3), bm::logistic_distribution<long double>(-1, 3), 2e-15);
  for (const double freedom : {1.0, 4.5, 3000.0}) {
    expect_mobius(Weight::student(freedom), bm::students_t_distribution<long double>(freedom),
                  2e-15);
  }
  expect_mobius(Weight::formula("7*exp(-x^2/2)"), bm::normal_distribution<long double>(), 1e-14);
}

TEST(Mobius, AHeavyTailKeepsItsLimitAtInfinity) {
  EXPECT_NEAR(mapped(Weight::parse("cauchy"), {0, MapKind::mobius, 0, 4}, {0}).weights[0], 0.25,
              1e-14);
}

template <class Distribution>
void expect_quantiles(const Weight& weight, const Distribution& distribution, double tolerance,
                      double smallest_tail = 0) {
  const auto cube = test_points();
  const auto [x, w] = mapped(weight, natural_map(weight.density(), 0, false), cube);
  for (std::size_t i = 0; i < cube.size(); ++i) {
    if (tail_of(cube[i]) < smallest_tail) continue;
    const auto exact = double(-sign_of(cube[i]) * quantile(distribution, tail_of(cube[i])));
    EXPECT_NEAR(x[i], exact, tolerance * (1 + std::abs(exact))) << tail_of(cube[i]);
    EXPECT_EQ(w[i], 1);
  }
}

TEST(InverseCdf, MatchesBoostInBothTails) {
  expect_quantiles(Weight::normal(0, 3), bm::normal_distribution<long double>(0, 3), 1e-15);
  expect_quantiles(Weight::logistic(), bm::logistic_distribution<long double>(), 1e-15);
}

TEST(InverseCdf, TablesMatchBoost) {
  for (const double freedom : {0.5, 1.0, 5.0}) {
    const bm::students_t_distribution<long double> student(freedom);
    expect_quantiles(Weight::student(freedom), student, 1e-12, 1e-7);
  }
  const bm::logistic_distribution<long double> logistic;
  expect_quantiles(Weight::formula("exp(-x)/(1+exp(-x))^2"), logistic, 1e-13, 1e-10);
  expect_quantiles(Weight::formula("exp(-x)/(1+exp(-x))^2"), logistic, 1e-5);
}

TEST(InverseCdf, TheTentFoldsTheInterval) {
  const Weight weight = Weight::uniform(2, 6);
  const auto x = mapped(weight, natural_map(weight.density(), 0, true), {1ULL << 61, 5ULL << 61}).x;
  EXPECT_EQ(x, (std::vector<double>{3, 5}));
}

TEST(InverseCdf, AWiderNormalCarriesTheRatioOfTheDensities) {
  const auto [x, w] = mapped(Weight::normal(1, 2), {0, MapKind::inverse_cdf, 2, 3}, test_points());
  for (std::size_t i = 0; i < x.size(); ++i) {
    EXPECT_NEAR(w[i] * pdf(bm::normal(2, 3), x[i]) / pdf(bm::normal(1, 2), x[i]), 1, 1e-13);
  }
}

}  // namespace
}  // namespace mobiq
