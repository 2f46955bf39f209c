// The laws against the quantile functions of Boost.Math, which they do not use.
#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/cauchy.hpp>
#include <boost/math/distributions/extreme_value.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <numbers>

#include "distributions/family.hpp"
#include "distributions/scores.hpp"
#include "mobiq/maps/weight.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

namespace math = boost::math;
using Long = long double;
using Place = std::function<Long(Long tail, bool upper)>;

template <class Reference>
Place places_of(Reference reference) {
  return [=](Long tail, bool upper) {
    return upper ? quantile(complement(reference, tail)) : quantile(reference, tail);
  };
}

struct LawExample {
  std::string text;
  Place place;
};

std::vector<LawExample> law_examples() {
  const Long log_variance = std::log1p(0.01L),
             gumbel_scale = std::sqrt(6.0L) * 2 / std::numbers::pi_v<Long>;
  const auto half = [](const Place& whole) {
    return [=](Long tail, bool upper) { return upper ? whole(tail / 2, true) : NAN; };
  };
  const Place beta = places_of(math::beta_distribution<Long>(0.5, 4));
  return {
      {"normal(1,2)", places_of(math::normal_distribution<Long>(1, 2))},
      {"logistic(location=1,scale=2)", places_of(math::logistic_distribution<Long>(1, 2))},
      {"student(4)", places_of(math::students_t_distribution<Long>(4))},
      {"cauchy(1,2)", places_of(math::cauchy_distribution<Long>(1, 2))},
      {"uniform(low=0,high=3)", places_of(math::uniform_distribution<Long>(0, 3))},
      {"lognormal(log_mean=1,log_sd=2)", places_of(math::lognormal_distribution<Long>(1, 2))},
      {"lognormal(mean=120,sd=12)",
       places_of(math::lognormal_distribution<Long>(std::log(120.0L) - log_variance / 2,
                                                    std::sqrt(log_variance)))},
      {"gamma(shape=0.25,scale=3)", places_of(math::gamma_distribution<Long>(0.25, 3))},
      {"gamma(shape=3,rate=4)", places_of(math::gamma_distribution<Long>(3, 0.25))},
      {"gamma(mean=100,sd=2)", places_of(math::gamma_distribution<Long>(2500, 0.04L))},
      {"weibull(shape=0.5,scale=2)", places_of(math::weibull_distribution<Long>(0.5, 2))},
      {"weibull(mean=3,sd=3)", places_of(math::weibull_distribution<Long>(1, 3))},
      {"exponential(rate=4)", places_of(math::gamma_distribution<Long>(1, 0.25))},
      {"exponential(mean=4)", places_of(math::gamma_distribution<Long>(1, 4))},
      {"gumbel(location=1,scale=2)", places_of(math::extreme_value_distribution<Long>(1, 2))},
      {"gumbel(mean=10,sd=2)",
       places_of(math::extreme_value_distribution<Long>(
           10 - std::numbers::egamma_v<Long> * gumbel_scale, gumbel_scale))},
      {"beta(0.5,4)", beta},
      {"beta(4,0.5,low=-2,high=0)", [=](Long tail, bool upper) { return -2 * beta(tail, !upper); }},
      {"beta(2,5)", places_of(math::beta_distribution<Long>(2, 5))},
      {"triangular(0,1,4)", places_of(math::triangular_distribution<Long>(0, 1, 4))},
      {"loguniform(1e-3,10)",
       [](Long tail, bool upper) {
         return upper ? 10 * std::pow(1e-3 / 10.0L, tail) : 1e-3 * std::pow(10.0L / 1e-3, tail);
       }},
      {"normal(low=0)",
       [](Long tail, bool upper) {
         return std::numbers::sqrt2_v<Long> * (upper ? math::erfc_inv(tail) : math::erf_inv(tail));
       }},
      {"cauchy(0,5,low=0)",
       [](Long tail, bool upper) {
         const Long tangent = std::tan(std::numbers::pi_v<Long> / 2 * tail);
         return upper ? 5 / tangent : 5 * tangent;
       }},
      {"student(3,low=0)", half(places_of(math::students_t_distribution<Long>(3)))},
      {"exponential(rate=1,low=200)",
       [](Long tail, bool upper) { return 200 - (upper ? std::log(tail) : std::log1p(-tail)); }}};
}

TEST(Laws, HaveBoostsQuantilesDownToTailsOf1e100) {
  for (const auto& [text, place] : law_examples()) {
    SCOPED_TRACE(text);
    const Weight weight = Weight::parse(text);
    for (double size = 0.07; size < 21.5; size *= 1.3) {
      for (const bool upper : {false, true}) {
        const Long tail = std::erfc(size / std::numbers::sqrt2_v<Long>) / 2;
        const auto exact = double(place(tail, upper));
        if (std::isnan(exact)) continue;
        double x = upper ? size : -size;
        from_normal_scores(weight.density(), {&x, 1});
        // A tail that falls like a power magnifies the score's rounding by its square.
        EXPECT_NEAR(x, exact, 1e-14 * (1 + size * size) * std::abs(exact) + 1e-299)
            << double(tail) << (upper ? " above" : " below");
      }
    }
  }
}

TEST(Laws, EachFormHasAnExample) {
  for (const Family* family : families()) {
    for (const Form& form : family->forms) {
      const auto uses_form = [&](const LawExample& example) {
        return example.text.starts_with(std::string(form.name) + "(") &&
               (form.most_bare > 0 || form.member != nullptr ||
                std::ranges::all_of(form.parameters, [&](std::string_view name) {
                  return example.text.find(std::string(name) + "=") != std::string::npos;
                }));
      };
      EXPECT_TRUE(std::ranges::any_of(law_examples(), uses_form)) << form.usage;
    }
  }
}

TEST(Laws, HaveTheirMoments) {
  for (const auto& [text, mean, deviation] : std::vector<std::tuple<std::string, double, double>>{
           {"lognormal(log_mean=0,log_sd=1)", std::exp(0.5), std::sqrt(std::exp(2) - std::exp(1))},
           {"weibull(mean=3,sd=0.4)", 3, 0.4},
           {"gamma(shape=0.01,scale=1)", 0.01, 0.1},
           {"beta(0.5,0.5)", 0.5, std::sqrt(0.125)},
           {"triangular(0,0,3)", 1, std::sqrt(0.5)},
           {"normal(low=0)", std::sqrt(2 / std::numbers::pi), std::sqrt(1 - 2 / std::numbers::pi)},
           {"normal(0,1,low=1,high=1.000001)", 1.0000005, 1e-6 / std::sqrt(12)},
           {"expr(exp(-abs(x-1)))", 1, std::sqrt(2)}}) {
    const Moments found = moments_of(Weight::parse(text).density());
    EXPECT_NEAR(found.mean / mean, 1, 1e-6) << text;
    EXPECT_NEAR(found.deviation / deviation, 1, 1e-6) << text;
  }
  EXPECT_TRUE(std::isnan(moments_of(Weight::parse("cauchy(0,5,low=0)").density()).mean));
  EXPECT_TRUE(std::isnan(moments_of(Weight::parse("student(2)").density()).deviation));
}

TEST(Laws, OnARangeHaveTheirOwnPolynomials) {
  // This beta distribution has Gegenbauer's recurrence, here for a variable of deviation 1.
  const Weight weight = Weight::parse("beta(3,3,low=1,high=7)");
  ASSERT_EQ(weight.density().germ, Germ::itself);
  for (const double n : {1, 2, 10, 100}) {
    const RecurrenceStep step = recurrence_step(weight.density(), static_cast<unsigned>(n));
    EXPECT_NEAR(step.a, 0, 1e-12);
    EXPECT_NEAR(step.b, 7 * n * (n + 4) / ((2 * n + 5) * (2 * n + 3)), 1e-12) << n;
  }
  for (const auto* text : {"beta(0.5,2)", "normal(100,1,low=0,high=200)", "gumbel(mean=0,sd=1)"})
    EXPECT_EQ(Weight::parse(text).density().germ, Germ::normal_score) << text;
}

TEST(Laws, AFlatWeightHasTheMassOfItsRange) {
  EXPECT_EQ(Weight::parse("flat(-1,2)").density().mass, 3);
  const Weight half_line = Weight::parse("flat(2,inf)");
  EXPECT_FALSE(half_line.density().integrable);
  EXPECT_EQ(half_line.density().low.x, 2);
}

}  // namespace
}  // namespace mobiq
