// Every family with kernels against Boost.Math. A form without a line in `examples` fails the
// tests.
#include <boost/math/distributions/cauchy.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <map>
#include <numbers>

#include "distributions/family.hpp"
#include "mobiq/core/batch.hpp"
#include "mobiq/maps/weight.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

namespace bm = boost::math;
using Real = long double;

/// A quantile table covers the octaves of |z| up to this.
constexpr Real table_reach = 0x1p130L;

/// A form's parameters, and Boost's account of the same distribution.
struct Example {
  /// `reference` is the distribution of (x - location) / scale.
  template <class Reference>
  Example(std::vector<double> given, Reference reference, Real location = 0, Real scale = 1)
      : parameters(std::move(given)),
        density([=](Real x) { return pdf(reference, (x - location) / scale) / scale; }),
        place([=](Real tail, bool upper) {
          return location + scale * (upper ? quantile(complement(reference, tail))
                                           : quantile(reference, tail));
        }),
        beyond_table(
            support(reference).second > table_reach ? cdf(complement(reference, table_reach)) : 0) {
  }

  std::vector<double> parameters;
  std::function<Real(Real x)> density;
  std::function<Real(Real tail, bool upper)> place;
  /// The mass of the upper tail that a table leaves out. It is 9e-21 for student(0.5).
  Real beyond_table;
};

const std::multimap<std::string_view, Example>& examples() {
  static const std::multimap<std::string_view, Example> list{
      {"normal", {{1, 2}, bm::normal_distribution<Real>(1, 2)}},
      {"logistic", {{-1, 3}, bm::logistic_distribution<Real>(-1, 3)}},
      {"student", {{0.5, 0, 1}, bm::students_t_distribution<Real>(0.5)}},
      {"student", {{9, 0, 1}, bm::students_t_distribution<Real>(9)}},
      {"student", {{30, 1, 0.5}, bm::students_t_distribution<Real>(30), 1, 0.5}},
      {"student", {{3000, -2, 4}, bm::students_t_distribution<Real>(3000), -2, 4}},
      {"cauchy", {{2, 3}, bm::cauchy_distribution<Real>(2, 3)}},
      {"uniform", {{2, 6}, bm::uniform_distribution<Real>(2, 6)}},
  };
  return list;
}

template <class Check>
void for_each_example(const Check& check) {
  for (const Family* family : families()) {
    for (const Form& form : family->forms) {
      if (form.member == nullptr) continue;
      const auto [first, last] = examples().equal_range(form.name);
      EXPECT_NE(first, last) << form.name << " needs an example";
      for (auto entry = first; entry != last; ++entry) {
        const Density density = density_of_member(*family, form.member(entry->second.parameters));
        SCOPED_TRACE(density.description);
        check(density, entry->second);
      }
    }
  }
}

/// Calls `check(tail, upper)` from the median out to 2^-62 on both sides.
template <class Check>
void for_each_tail(const Check& check) {
  for (int halvings = 0; halvings <= 60; ++halvings) {
    for (const double share : {0.5, 0.375}) {
      for (const bool upper : {false, true}) check(std::ldexp(share, -halvings), upper);
    }
  }
}

void expect_density(const Density& density, const Example& example) {
  for_each_tail([&](double tail, bool upper) {
    const auto x = double(example.place(tail, upper));
    if (x <= density.low.x || x >= density.high.x) return;
    const auto exact = double(std::log(example.density(x)) - density.log_constant);
    const double tolerance = 2e-15 * (1 + std::abs(exact));
    EXPECT_NEAR(log_shape(density, x), exact, tolerance) << x;
    test::on_every_target([&] {
      std::array<double, batch_padding> at{x}, t{x / 4}, direct{}, mapped{};
      add_log_shape(density, at.data(), 1, direct.data());
      add_log_shape(density, 0, 4, t.data(), 1, mapped.data());
      EXPECT_NEAR(direct[0], exact, tolerance) << x;
      EXPECT_NEAR(mapped[0], exact, tolerance) << x;
    });
  });
}

void expect_quantiles(const Density& density, const Example& example) {
  for_each_tail([&](double tail, bool upper) {
    const Real exact = example.place(tail, upper);
    const double x = quantile(density, tail, upper);
    Real tolerance = 2e-15 * (density.scale + std::abs(exact));
    // A table's cell may misplace 1e-14 of its tail and 1e-24 of the whole mass, and a tail has
    // many cells.
    const Real misplaced = 1e-13 * tail + 1e-23 + example.beyond_table;
    if (density.quantiles) tolerance += misplaced / example.density(exact);
    EXPECT_NEAR(x, double(exact), double(tolerance)) << tail << (upper ? " above" : " below");
    test::on_every_target([&] { EXPECT_EQ(quantile(density, tail, upper), x); });
  });
}

/// p_0 to p_degrees at x.
std::vector<Real> polynomials_at(const Density& density, unsigned degrees, Real x) {
  const Real z = (x - density.location) / density.scale;
  std::vector<Real> p{1};
  Real carried = 0;
  for (unsigned n = 1; n <= degrees; ++n) {
    const RecurrenceStep step = recurrence_step(density, n);
    const Real root = std::sqrt(Real(step.b)), last = p.back();
    p.push_back(((z - step.a) * last - carried) / root);
    carried = root * last;
  }
  return p;
}

TEST(Families, HaveBoostsDensity) { for_each_example(expect_density); }

TEST(Families, HaveBoostsQuantilesFarIntoTheTails) { for_each_example(expect_quantiles); }

TEST(Families, HaveBoostsSupport) {
  for_each_example([](const Density& density, const Example& example) {
    for (const bool upper : {false, true}) {
      const double end = upper ? density.high.x : density.low.x;
      // Quantiles settle at an end, and keep moving in a tail.
      const Real far = example.place(1e-100L, upper), further = example.place(1e-200L, upper);
      const bool settles = std::abs(further - far) < 1e-6 * density.scale;
      EXPECT_EQ(std::isfinite(end), settles);
      if (settles) {
        EXPECT_NEAR(end, double(further), 1e-6 * density.scale);
      }
    }
  });
}

TEST(Families, HaveOrthonormalPolynomials) {
  for_each_example([](const Density& density, const Example& example) {
    const unsigned degrees = max_degree(density);
    if (degrees == 0) return;
    // The tanh-sinh rule in the probability, whose nodes reach tails of 1e-60.
    constexpr Real step = 1.0L / 32, pi = std::numbers::pi_v<Real>;
    std::vector products(degrees + 1, std::vector<Real>(degrees + 1));
    for (int k = -144; k <= 144; ++k) {
      const Real tail = 1 / (1 + std::exp(pi * std::sinh(std::abs(k) * step)));
      const Real mass = step * pi * std::cosh(k * step) * tail * (1 - tail);
      const auto p = polynomials_at(density, degrees, example.place(tail, k > 0));
      for (unsigned m = 0; m <= degrees; ++m) {
        for (unsigned n = 0; n <= m; ++n) products[m][n] += mass * p[m] * p[n];
      }
    }
    for (unsigned m = 0; m <= degrees; ++m) {
      for (unsigned n = 0; n <= m; ++n) {
        EXPECT_NEAR(double(products[m][n]), m == n, 1e-13) << "degrees " << m << " and " << n;
      }
    }
  });
}

TEST(Families, ReadBackFromTheirDescriptions) {
  for_each_example([](const Density& density, const Example&) {
    const Weight weight = Weight::parse(density.description);
    EXPECT_EQ(weight.density().family, density.family);
    EXPECT_EQ(weight.density().log_constant, density.log_constant);
    EXPECT_EQ(quantile(weight.density(), 0.1, true), quantile(density, 0.1, true));
    EXPECT_EQ(density.is_normal(), density.description.starts_with("normal("));
    EXPECT_EQ(density.is_uniform(), density.description.starts_with("uniform("));
  });
}

TEST(Families, NeedOnlyAShapeEvenWithAPoleAtAnEnd) {
  const Family gamma{.forms = {}, .add_log_shape = [](ShapeBatch batch) {
                       for (std::size_t i = 0; i < batch.count; ++i) {
                         const double z = (batch.t[i] - batch.origin) * batch.slope + batch.offset;
                         batch.logarithm[i] +=
                             z > 0 ? (batch.shape[0] - 1) * std::log(z) - z : -HUGE_VAL;
                       }
                     }};
  for (const double k : {0.5, 1.0, 3.0}) {
    SCOPED_TRACE(k);
    const Density density = density_of_member(gamma, {.name = "gamma",
                                                      .parameters = {k, 2},
                                                      .scale = 2,
                                                      .shape = {k},
                                                      .normaliser = 1 / std::tgamma(Real(k)),
                                                      .low = {0, k - 1}});
    const Example example({}, bm::gamma_distribution<Real>(k, 2));
    expect_density(density, example);
    expect_quantiles(density, example);
    EXPECT_EQ(max_degree(density), 0U);
  }
}

TEST(MobiusScale, MakesACauchyWeightFlat) {
  // The Möbius map with a Cauchy weight's own scale is its inverse CDF.
  EXPECT_EQ(mobius_scale(Weight::parse("cauchy(0,5)").density(), 5, 3), 5);
  EXPECT_EQ(mobius_scale(Weight::normal().density(), 5, 3), 15);
  EXPECT_EQ(mobius_scale(Weight::student(1e6).density(), 5, 3), 15);
}

}  // namespace
}  // namespace mobiq
