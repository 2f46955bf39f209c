#include "sums/sums.hpp"

#include <algorithm>
#include <random>

#include "mobiq/core/batch.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

/// With weights of 1, in batches of `batch`. The padding holds NaNs, which must not count.
TermSums sums_of(const std::vector<double>& values, std::size_t batch) {
  TermSums total;
  for (std::size_t first = 0; first < values.size(); first += batch) {
    const std::size_t count = std::min(batch, values.size() - first);
    std::vector<double> part(&values[first], &values[first] + count), weights(count, 1);
    part.resize(padded(count), std::nan(""));
    weights.resize(padded(count), std::nan(""));
    EXPECT_TRUE(add_terms({part.data(), nullptr, weights.data(), count, 0}, total));
  }
  return total;
}

TEST(Sums, BitsDependOnNeitherOrderGroupingNorTarget) {
  std::mt19937_64 random(1);
  for (const int octaves : {1, 60, 300, 2000}) {
    std::vector<double> values(3000);
    for (double& value : values) {
      value = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random),
                         static_cast<int>(random() % octaves) - octaves / 2);
    }
    const TermSums expected = sums_of(values, 1);
    test::on_every_target([&] {
      for (const std::size_t batch : {std::size_t{3}, std::size_t{77}, max_batch}) {
        std::ranges::shuffle(values, random);
        EXPECT_EQ(sums_of(values, batch), expected) << octaves << " octaves, batch " << batch;
      }
    });
  }
}

TEST(Sums, EqualTheSumsOfIntegers) {
  std::mt19937_64 random(2);
  for (const int exponent : {-1074, -1000, -48, 0, 47, 900}) {
    std::vector<double> values;
    __int128_t sum = 0, magnitude = 0;
    for (int i = 0; i < 2000; ++i) {
      const __int128_t term =
          (static_cast<std::int64_t>(random()) >> 11) * (__int128_t{1} << (random() % 40));
      values.push_back(std::ldexp(static_cast<double>(term), exponent));
      sum += term;
      magnitude += term < 0 ? -term : term;
    }
    test::on_every_target([&] {
      const TermSums sums = sums_of(values, 100);
      for (const auto& [binned, exact] : {std::pair(sums.sum, sum), {sums.magnitude, magnitude}}) {
        const long double expected = std::ldexp(static_cast<long double>(exact), exponent);
        EXPECT_LE(std::abs(binned.value() / expected - 1), 0x1p-62L) << exponent;
      }
      EXPECT_EQ(sums.low, std::ranges::min(values));
      EXPECT_EQ(sums.high, std::ranges::max(values));
    });
  }
}

TEST(Sums, SurviveCancellationAndOverflow) {
  constexpr double most = std::numeric_limits<double>::max();
  test::on_every_target([&] {
    EXPECT_EQ(sums_of({1e25, 3, -1e25}, 3).sum.value(), 3);
    EXPECT_EQ(sums_of({most, most, -most}, 3).sum.value(), most);
  });
}

TEST(Sums, WeighTermsAndSubtractTheControl) {
  const std::array<double, batch_padding> values{1, -8, 3}, control{0.5, 0, 1}, weights{2, 0.25, 4};
  test::on_every_target([&] {
    TermSums sums;
    ASSERT_TRUE(add_terms({values.data(), control.data(), weights.data(), 3, 0.5}, sums));
    EXPECT_EQ(sums.sum.value(), 1 - 2 + 8);
    EXPECT_EQ(sums.magnitude.value(), 2 + 2 + 12);
    EXPECT_EQ(sums.largest, 12);
    EXPECT_EQ(sums.largest_on_fringe, 2);
  });
}

TEST(Sums, ABatchWithATermThatIsNotFiniteAddsNothing) {
  test::on_every_target([] {
    for (const double bad : {std::nan(""), HUGE_VAL, -1e308}) {
      const std::array<double, batch_padding> values{1, 2, bad}, weights{1, 1, 10};
      TermSums sums;
      EXPECT_FALSE(add_terms({values.data(), nullptr, weights.data(), 3, 0}, sums)) << bad;
      EXPECT_EQ(sums, TermSums{});
    }
  });
}

}  // namespace
}  // namespace mobiq
