#include "mobiq/approximation/approximation.hpp"

#include <future>

#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

ApproximationOptions with_points(std::uint64_t points, double exponent = 2) {
  ApproximationOptions options;
  options.points = points;
  options.exponent = exponent;
  return options;
}

double bumpy(double x) { return std::sin(3 * x) + x * x; }

TEST(Approximation, LosesNoDigitsAtALargeN) {
  for (const std::uint64_t n : {1 << 16, 100'003}) {
    const Approximation found = approximate(bumpy, with_points(n));
    for (int i = -300; i <= 300; ++i) ASSERT_NEAR(found(i / 100.0), bumpy(i / 100.0), 3e-14) << i;
  }
}

TEST(Approximation, CallsTheFunctionOnlyWhereTheWeightIsPositive) {
  for (const double exponent : {1.0, 2.0, 6.0}) {
    double furthest = 0;
    const auto f = [&](double x) {
      furthest = std::max(furthest, std::abs(x));
      return std::cosh(x / 4);
    };
    const Approximation found = approximate(f, with_points(1 << 14, exponent));
    EXPECT_LT(furthest, 31);
    EXPECT_NEAR(found(2), std::cosh(0.5), 1e-13);
    EXPECT_TRUE(std::isnan(found(40)) && std::isnan(found(1e300)) && std::isnan(found(NAN)));
    EXPECT_FALSE(found.is_meaningful(40) || found.is_meaningful(NAN));
  }
}

TEST(Approximation, ErrorsAndRangeHoldForSmoothFunctionsKinksAndJumps) {
  const std::vector<std::function<double(double)>> functions{
      bumpy, [](double x) { return std::exp(x); }, [](double x) { return std::abs(x - 0.3); },
      [](double x) { return std::pow(std::abs(x), 3); }, [](double x) { return x > 0.7 ? 2 : 1; }};
  for (std::size_t k = 0; k < functions.size(); ++k) {
    for (const auto& [n, exponent] : {std::pair{255, 2.0}, {1024, 1.0}, {4096, 3.5}}) {
      SCOPED_TRACE(testing::Message() << "function " << k << ", n = " << n);
      const Approximation found = approximate(functions[k], with_points(n, exponent));
      for (int i = -1500; i <= 1500; ++i) {
        const double x = i / 101.0, exact = functions[k](x), error = std::abs(found(x) - exact);
        ASSERT_LE(error, found.error_at(x)) << x;
        ASSERT_TRUE(!found.is_meaningful(x) || error < 0.1 * std::max(std::abs(exact), 2.0)) << x;
      }
      EXPECT_TRUE(found.is_meaningful(-1.5) && found.is_meaningful(1.5));
      EXPECT_TRUE(found.warnings().empty());
    }
  }
}

TEST(Approximation, KnowsOfAGapInTheWeight) {
  ApproximationOptions options = with_points(4096);
  options.weight = Weight::formula("exp(-(x - 15)^2 / 2) + exp(-(x + 15)^2 / 2)");
  options.scale = 15;
  const Approximation found = approximate(bumpy, options);
  EXPECT_NEAR(found(-15), bumpy(-15), 1e-10);
  EXPECT_TRUE(found.is_meaningful(-15) && found.is_meaningful(15));
  EXPECT_FALSE(found.is_meaningful(0));
}

TEST(Approximation, TakesTheLimitAtInfinityOfAHeavyTail) {
  ApproximationOptions options = with_points(8);
  options.weight = Weight::student(1);
  const auto f = [](double x) { return x * x / (1 + x * x); };
  EXPECT_NEAR(approximate(f, options)(7), 0.98, 1e-14);
}

TEST(Approximation, IsComplexForAComplexFunctionAlsoFromItsFile) {
  const test::ScratchFolder folder;
  const auto wave = [](double x) { return std::polar(1.0, 2 * x); };
  const ComplexApproximation found = approximate(wave);
  EXPECT_LT(std::abs(found(0.7) - wave(0.7)), 1e-14);
  found.save(folder / "wave.h5");
  EXPECT_EQ(ComplexApproximation::load(folder / "wave.h5")(0.7), found(0.7));
  EXPECT_TRUE(test::throws_with([&] { Approximation::load(folder / "wave.h5"); }, "complex"));
}

TEST(Approximation, WithACallableWeightLoadsOnlyWithThatWeight) {
  const test::ScratchFolder folder;
  const std::string path = folder / "saved.h5";
  ApproximationOptions options;
  options.weight = Weight::callable([](double x) { return 1 / std::cosh(x); });
  const Approximation found = approximate(bumpy, options);
  found.save(path);
  const Approximation loaded = Approximation::load(path, options.weight);
  EXPECT_EQ(loaded(1.25), found(1.25));
  EXPECT_EQ(loaded.range(), found.range());
  EXPECT_EQ(loaded.error_at(9), found.error_at(9));
  EXPECT_TRUE(test::throws_with([&] { Approximation::load(path); }, "give that weight"));
  const Weight other = Weight::callable([](double x) { return std::exp(-x * x); });
  EXPECT_TRUE(test::throws_with([&] { Approximation::load(path, other); }, "another weight"));
}

TEST(Approximation, IsMadeAndEvaluatedOnSeveralThreads) {
  ApproximationOptions options;
  options.weight = Weight::formula("exp(-x^4)");
  const Approximation shared = approximate(bumpy, options);
  std::vector<std::future<double>> errors;
  for (std::uint64_t thread = 0; thread < 4; ++thread) {
    errors.push_back(std::async(std::launch::async, [&shared, thread] {
      double error = 0;
      for (std::uint64_t n = 1000 + thread; n < 1040; n += 4) {
        const double x = 1000.0 / static_cast<double>(n);
        error += std::abs(approximate(bumpy, with_points(n))(x) - shared(x));
      }
      return error;
    }));
  }
  for (auto& error : errors) EXPECT_LT(error.get(), 1e-12);
}

TEST(Approximation, MessagesNameMembersAndNotFlags) {
  const auto zero = [](double) { return 0.0; };
  const Approximation fitted = approximate(zero, with_points(16));
  EXPECT_NE(fitted.warnings().at(0).find("more `points`"), std::string::npos);
  EXPECT_NE(fitted.stored_warnings().at(0).find("more --points"), std::string::npos);
  EXPECT_TRUE(test::throws_with([&] { approximate(zero, with_points(0)); }, "needs `points`"));
}

}  // namespace
}  // namespace mobiq
