#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/special_functions/zeta.hpp>
#include <limits>
#include <numbers>

#include "core/random.hpp"
#include "core/text.hpp"
#include "distributions/by_values/samples.hpp"
#include "mobiq/core/batch.hpp"
#include "mobiq/maps/weight.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

constexpr double no_end = HUGE_VAL;

double value_of(const std::string& formula, double x) {
  return weight_at(Weight::formula(formula).density().values, x);
}

std::vector<double> nodes_at(const Weight& weight, std::vector<std::uint64_t> cube) {
  const std::size_t count = cube.size();
  cube.resize(padded(count));
  std::vector<double> x(cube.size());
  inverse_cdf(weight.density(), cube.data(), count, x.data());
  x.resize(count);
  return x;
}

void expect_mass(const std::string& formula, long double mass, double tolerance = 1e-10) {
  const Weight weight = Weight::formula(formula);
  const Density& density = weight.density();
  ASSERT_TRUE(density.integrable) << formula;
  EXPECT_NEAR(double(density.mass / mass - 1), 0, density.relative_mass_error + 4e-16) << formula;
  EXPECT_LT(density.relative_mass_error, tolerance) << formula;
  EXPECT_GT(density.scale, 0) << formula;
}

TEST(SupportEnds, AreExact) {
  for (const auto& [text, low, high] : std::vector<std::tuple<std::string, double, double>>{
           {"uniform(0.1,0.7)", 0.1, 0.7},
           {"normal", -no_end, no_end},
           {"expr(x>3 && x<4)", 3, 4},
           {"expr(x>=0.3 && x<=4.1)", 0.3, 4.1},
           {"expr(x>1000 && x<1000.001)", 1000, 1000.001},
           {"expr(x>0)", 0, no_end},
           {"expr(x<-2)", -no_end, -2},
           {"expr(if(x>1, 1/x, 0))", 1, no_end},
           {"expr(if(x>1, x^7, 0))", 1, no_end},
           {"expr(if(x>0, x^-0.5, 0))", 0, no_end},
           {"expr(if(x>0 && x<100, exp(-x), 0))", 0, 100},
           {"expr(if(x>pi, (x-pi)^10*exp(-x), 0))", std::numbers::pi, no_end},
           {"expr(if(x>0, x^99*exp(-x), 0))", 0, no_end},
           {"expr(if(x>0, exp(-log(x)^2/2)/x, 0))", 0, no_end},
           {"expr(if(x>3, exp(-2*log(x-3)^2), 0))", 3, no_end},
           {"expr(if(x>0, x^-3*exp(-1/x), 0))", 0, no_end},
           {"expr(if(x>0, x^3/(exp(x)-1), 0))", 0, no_end},
           {"expr(if(x>0 && x<1, -log(1-x), 0))", 0, 1},
           {"expr(if(abs(x)<1, exp(-1/(1-x^2)), 0))", -1, 1},
           {"expr(exp(-(x-50)^2/2))", -no_end, no_end},
           {"expr(exp(-x-exp(-x)))", -no_end, no_end},
           {"expr(exp(-x)/(1+exp(-x))^2)", -no_end, no_end},
           {"expr(1/cosh(x))", -no_end, no_end}}) {
    const Weight weight = Weight::parse(text);
    EXPECT_EQ(weight.density().low.x, low) << text;
    EXPECT_EQ(weight.density().high.x, high) << text;
  }
}

TEST(SupportEnds, HaveTheExponentOfThePower) {
  for (const auto& [formula, low, high] : std::vector<std::tuple<std::string, double, double>>{
           {"if(x>3 && x<4, exp(-9*x), 0)", 0, 0},
           {"if(x>0 && x<1, x^-0.7*(1-x)^2.5, 0)", -0.7, 2.5},
           {"if(x^2<2, (2-x^2)^(-1/3), 0)", -1. / 3, -1. / 3},
           {"if(x>0 && x<3, x^-2/(1-x/3), 0)", -2, -1}}) {
    const Weight weight = Weight::formula(formula);
    EXPECT_NEAR(weight.density().low.exponent, low, 1e-11 * std::abs(low)) << formula;
    EXPECT_NEAR(weight.density().high.exponent, high, 1e-11 * std::abs(high)) << formula;
  }
}

TEST(WeightValues, ReachTheEndsOfTheRange) {
  EXPECT_NEAR(value_of("if(x>0, x^-0.99*exp(-x), 0)", 1e-300) / 1e297, 1, 1e-13);
  EXPECT_NEAR(value_of("(x^2)^-0.25*exp(-x^2)", -1e-300) / 1e150, 1, 1e-13);
  EXPECT_EQ(value_of("if(x>1, (x-1)^-0.5, 0)", 1 + 0x1p-52), 0x1p26);
  EXPECT_EQ(value_of("if(x>0, x^7, 0)", 2), 128);
  EXPECT_EQ(value_of("x>0", 1e200), 1);
  EXPECT_EQ(value_of("if(x>0, x^-3*exp(-1/x), 0)", 1e-300), 0);
  EXPECT_EQ(value_of("if(x>0, x^-3*exp(-1/x-1000*x), 0)", 1e-300), 0);
  EXPECT_EQ(value_of("if(x>0, x^9*exp(-x), 0)", 1e300), 0);
  EXPECT_EQ(value_of("abs(x-1)^-0.5*exp(-x^2)", 1), 0);
}

TEST(Poles, GammaAndBetaWeightsHaveTheirMass) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const auto uniform = [&](std::uint64_t k) {
      return double(RandomKey(4 * seed + k).bits()) * 0x1p-64;
    };
    const double p = -0.99 * uniform(0), q = -0.99 * uniform(1);
    const double low = 20 * uniform(2) - 10, high = low + 0.5 + 5 * uniform(3);
    const std::string above = concat("(x-(", exact_text(low), "))"),
                      below = concat("(", exact_text(high), "-x)");
    expect_mass(concat("abs", above, "^", exact_text(p), "*exp(-abs", above, ")"),
                2 * std::tgamma(1.0L + p));
    expect_mass(concat("if(", above, ">0 && ", below, ">0, ", above, "^", exact_text(p), "*", below,
                       "^", exact_text(q), ", 0)"),
                boost::math::beta(1.0L + p, 1.0L + q) *
                    std::pow(static_cast<long double>(high) - low, 1.0L + p + q));
  }
}

TEST(Poles, AwkwardOnesHaveTheirMass) {
  expect_mass("if(x>0, x^-0.999*exp(-x), 0)", std::tgamma(1.0L - 0.999));
  expect_mass("if(x>1, (x-1)^-0.999*exp(1-x), 0)", std::tgamma(1.0L - 0.999));
  expect_mass("if(abs(x)<1, 1/sqrt(1-x^2), 0)", std::numbers::pi);
  expect_mass("if(x^2<2, 1/sqrt(2-x^2), 0)", std::numbers::pi);
  expect_mass("if(abs(x)<=1, (1-x^2)^-0.9, 0)", boost::math::beta(0.5L, 1.0L - 0.9));
  // Three powers are singular here, and doubles leave only 50 octaves to tell them apart.
  expect_mass("if(x>1, (x-1)^-0.75*exp(-(x-1)^0.25), 0)", 4, 1e-9);
  expect_mass("if(x>0, sqrt(x)/expm1(x), 0)", std::tgamma(1.5L) * boost::math::zeta(1.5L));
  expect_mass("if(x>1, (x-1)^-0.5, 1)*exp(-abs(x-1))", 1 + std::tgamma(0.5L));
  expect_mass("if(x>0 && x<1, -log(1-x)/sqrt(1-x), 0)", 4);
  expect_mass("abs(x)^-0.5*exp(-x^2)", std::tgamma(0.25L));
}

TEST(Poles, QuantilesMatchBoost) {
  std::vector<std::uint64_t> cube;
  for (std::uint64_t i = 0; i < 200; ++i) cube.push_back(RandomKey(i).bits());
  const auto gamma = nodes_at(Weight::formula("if(x>0, x^-0.9375*exp(-x), 0)"), cube);
  const auto beta = nodes_at(Weight::formula("if(x>0 && x<1, x^-0.75*(1-x)^-0.875, 0)"), cube);
  for (std::size_t i = 0; i < cube.size(); ++i) {
    const long double u = cube[i] * 0x1p-64L;
    EXPECT_NEAR(double(gamma[i] / quantile(boost::math::gamma_distribution(0.0625L), u)), 1, 1e-12);
    EXPECT_NEAR(beta[i], double(quantile(boost::math::beta_distribution(0.25L, 0.125L), u)), 1e-13);
  }
}

TEST(Poles, NoNodeLandsOnOne) {
  std::vector<std::uint64_t> cube;
  for (std::uint64_t k = 0; k < 4096; ++k) cube.push_back(k << 52);
  for (int shift = 0; shift < 64; ++shift) {
    const std::uint64_t step = 1ULL << shift, half = 1ULL << 63;
    cube.insert(cube.end(), {step, -step, half - step, half + step});
  }
  for (const auto* formula :
       {"if(x>0 && x<1, x^-0.99*(1-x)^-0.9, 0)", "if(abs(x)<1, 1/sqrt(1-x^2), 0)",
        "abs(x)^-0.5*exp(-x^2)", "abs(x-3)^-0.9*exp(-abs(x-3))"}) {
    const Weight weight = Weight::formula(formula);
    // The values are 0 on a pole and outside the range.
    const auto rho = sample_weight(weight.density().values, nodes_at(weight, cube)).rho;
    EXPECT_GT(std::ranges::min(rho), 0) << formula;
  }
}

TEST(Poles, OnesWithoutFiniteMassGetNone) {
  for (const auto* formula : {"if(x>0, exp(-x)/x, 0)", "if(x>1, exp(-x)/(x-1)^1.5, 0)"}) {
    EXPECT_FALSE(Weight::formula(formula).density().integrable) << formula;
  }
  for (const auto* formula :
       {"exp(-x^2)/abs(x)", "exp(-x^2)/(x-1)^2", "if(x>0 && x<0.5, -1/(x*log(x)), 0)",
        "if(x>1 && x<2, 1 + 1e-12/(x-1), 0)"}) {
    EXPECT_TRUE(test::throws_with([&] { Weight::formula(formula); }, "too singular")) << formula;
  }
}

// Released checkpoints hold sums over these nodes, which commit 7c687d1 computed.
TEST(WeightsWithoutPoles, KeepTheReleasedNodes) {
  if (std::numeric_limits<long double>::digits != 64) GTEST_SKIP() << "needs x86's long double";
  for (const auto& [formula, nodes] : std::vector<std::pair<std::string, std::vector<double>>>{
           {"exp(-x^4)", {-0x1.0c62937aa5ba6p+1, -0x1.d017e6c399d1cp-4, 0x1.e3389b745bf14p+0}},
           {"if(x>0, x^2*exp(-x), 0)",
            {0x1.7147e9a100f1bp-11, 0x1.36bd70d50dcf8p+1, 0x1.63c50c56cf37cp+4}},
           {"x>=0.3 && x<=4.1", {0x1.33333336fffffp-2, 0x1.f666666666667p+0, 0x1.0666657333334p+2}},
           {"exp(-abs(x-1)^0.2)",
            {-0x1.5631eb594f4c2p+25, -0x1.e70d36d32d18dp+6, 0x1.670793f3f01ep+23}},
           {"if(x>0, exp(-log(x)^2/2)/x, 0)",
            {0x1.a0d8596416c1cp-10, 0x1.b578f872a54a5p-1, 0x1.8e8eaae851a74p+7}}}) {
    EXPECT_EQ(nodes_at(Weight::formula(formula), {1ULL << 30, 7ULL << 60, -(1ULL << 40)}), nodes)
        << formula;
  }
}

TEST(WeightScales, FarFromOneHaveTheirMass) {
  const long double root_pi = std::tgamma(0.5L);
  for (const double scale : {1e-90, 1e-40, 1e-19, 1e-15, 1e12, 1e35}) {
    const std::string z = concat("(x/", exact_text(scale), ")");
    expect_mass(concat("if(x>0, exp(-", z, "), 0)"), scale);
    expect_mass(concat("abs", z, "^-0.5*exp(-abs", z, ")"), 2 * root_pi * scale);
  }
  expect_mass("exp(-((x-1e6)/1e3)^2)", 1e3 * root_pi);
  expect_mass("exp(-(x-1234567)^2)", root_pi, 1e-8);
  expect_mass("exp(-x^2) + exp(-(x+3e6)^2)", 2 * root_pi, 1e-8);
  expect_mass("x>1000 && x<1000.001", 1000.001 - 1000, 1e-9);
}

TEST(WeightScales, OutOfRangeAreNamed) {
  for (const auto& refusal : std::vector<std::pair<std::string, std::string>>{
           {"if(x>3 && x<4, exp(-(x-50)^2/2), 0)", "underflows"},
           {"1e-315*exp(-x^2)", "underflows"},
           {"if(x>0, sqrt(x)/(exp(x)-1), 0)", "expm1"},
           {"exp(1000-x^2)", "overflows"},
           {"if(x>3 && x<4, exp(1000*x), 0)", "overflows"},
           {"if(x>0, 1e20*x^-0.99*exp(-x), 0)", "overflows"}}) {
    EXPECT_TRUE(test::throws_with([&] { Weight::formula(refusal.first); }, refusal.second))
        << refusal.first;
  }
}

}  // namespace
}  // namespace mobiq
