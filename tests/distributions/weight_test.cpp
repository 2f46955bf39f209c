#include "mobiq/maps/weight.hpp"

#include <numbers>

#include "distributions/density.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(Weight, TheMassIsFoundForAwkwardShapes) {
  const double root_pi = std::sqrt(std::numbers::pi);
  for (const auto& [formula, mass] : std::vector<std::pair<std::string, double>>{
           {"exp(-abs(x))", 2},
           {"(x > 0) * exp(-x)", 1},
           {"abs(x - 0.3) < 1.1", 2.2},
           {"exp(-abs(x)) / sqrt(abs(x))", 2 * root_pi},
           {"exp(-100 * (x - 1000)^2) + exp(-x^2)", 1.1 * root_pi},
           {"1e-200 * x^2 * exp(-x^2)", 0.5e-200 * root_pi}}) {
    const Weight weight = Weight::formula(formula);
    const Density& density = weight.density();
    EXPECT_NEAR(double(density.mass) / mass, 1, density.relative_mass_error + 4e-16) << formula;
    EXPECT_LT(density.relative_mass_error, 1e-11) << formula;
  }
  EXPECT_FALSE(Weight::formula("1").density().integrable);
  EXPECT_NEAR(double(Weight::callable([](double x) { return 1 / std::cosh(x); }).density().mass),
              std::numbers::pi, 1e-14);
}

TEST(Weight, DescriptionsReadBack) {
  for (const auto* text :
       {"normal", "Normal( 1, sqrt(2) )", "student(3)", "expr(exp(-x^4))", "flat(0, inf)",
        "flat(1,2)", "Gamma( sd = 1, mean = 2, high = 9)", "beta(2,3,high=5)",
        "triangular(0,1,3,low=0.5)", "normal(sd=2,mean=1,low=0)", "uniform(0,1,low=0.5)"}) {
    const std::string description = Weight::parse(text).description();
    EXPECT_EQ(Weight::parse(description).description(), description);
  }
  EXPECT_EQ(Weight::parse("uniform(-1,pi)").description(), "uniform(-1,3.141592653589793)");
}

TEST(Weight, BadOnesAreRefused) {
  for (const auto& refusal : std::vector<std::pair<std::string, std::string>>{
           {"gauss", "not known"},
           {"normal(1)", "number of parameters"},
           {"normal(0,-1)", "positive scale"},
           {"normal(0,x)", "not a finite number"},
           {"normal(0,1", "')'"},
           {"uniform(1,1)", "lower end"},
           {"student", "number of parameters"},
           {"student(0)", "degrees of freedom"},
           {"lognormal(1,0.5)", "names of its parameters, since packages disagree"},
           {"lognormal(1,0.5)", "lognormal(mean=,sd=), lognormal(log_mean=,log_sd=)"},
           {"gamma(2,3)", "gamma(shape=,scale=), gamma(shape=,rate=), gamma(mean=,sd=)"},
           {"weibull(2,3)", "weibull(shape=,scale=)"},
           {"gumbel(2,3)", "gumbel(location=,scale=)"},
           {"exponential(2)", "exponential(rate=), exponential(mean=)"},
           {"exponential", "exponential(rate=)"},
           {"beta(2,3,0,5)", "beta(a,b,low=,high=)"},
           {"beta(0,3)", "a and b from"},
           {"lognormal(mean=1,log_sd=1)", "any of its forms"},
           {"lognormal(mean=-1,sd=1)", "positive mean"},
           {"lognormal(mean=1,sd=1e-14)", "constant to within rounding"},
           {"lognormal(log_mean=1000,log_sd=1)", "sizes between"},
           {"lognormal(mean=1,5,sd=1)", "needs a point"},
           {"lognormal(mean=1,mean=2)", "'mean' twice"},
           {"lognormal(mean=,sd=2)", "no value"},
           {"lognormal(mean=inf,sd=2)", "not a finite number"},
           {"lognorm(mean=1,sd=2)", "did you mean lognormal"},
           {"triangular(0,3,2)", "rising order"},
           {"loguniform(-3,2)", "not logarithms"},
           {"normal(0,1,low=2,high=1)", "low below high"},
           {"normal(5,low=0)", "any of its forms"},
           {"normal(1000,1,low=-3,high=3)", "own units"},
           {"exponential(rate=1,high=-1)", "no probability"},
           {"flat(1)", "two ends"},
           {"flat(inf,0)", "lower end"},
           {"expr(x*exp(-x^2))", "not negative"},
           {"expr(sqrt(x)*exp(-x))", "half line"},
           {"expr(exp(x^2))", "finite"},
           {"expr(0)", "nowhere positive"}}) {
    EXPECT_TRUE(test::throws_with([&] { Weight::parse(refusal.first); }, refusal.second))
        << refusal.first;
  }
}

TEST(Weight, ARefusalListsTheForms) {
  EXPECT_TRUE(test::throws_with([] { Weight::parse("gauss"); },
                                "; use normal(mu,sigma), logistic(mu,s), student(nu), "
                                "student(nu,mu,s), cauchy(mu,s), uniform(a,b)"));
}

}  // namespace
}  // namespace mobiq
