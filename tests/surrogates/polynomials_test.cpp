#include "surrogates/polynomials.hpp"

#include <numbers>

#include "core/columns.hpp"
#include "core/random.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

/// By the trapezoidal rule in t, with z = sinh(t), or tanh(t) on an interval. `shape` is the
/// density of z, up to a factor.
void expect_orthonormal(const Weight& weight, double (*shape)(double)) {
  const Density& density = weight.density();
  const unsigned degrees = max_degree(density);
  ASSERT_GT(degrees, 1U);
  const bool bounded = density.is_uniform();
  constexpr std::size_t count = 1201;
  std::vector<double> x(padded(count)), mass(count);
  long double total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double t = (static_cast<double>(i) - 600) / (bounded ? 32 : 64);
    const double z = bounded ? std::tanh(t) : std::sinh(t);
    x[i] = density.location + density.scale * z;
    total += mass[i] = shape(z) * std::pow(std::cosh(t), bounded ? -2 : 1);
  }
  test::on_every_target([&] {
    std::vector<double> p((degrees + 1) * x.size(), 1);
    orthonormal_polynomials(density, degrees, x.data(), count, &p[x.size()], x.size());
    for (unsigned m = 0; m <= degrees; ++m) {
      for (unsigned n = 0; n <= m; ++n) {
        long double product = 0;
        for (std::size_t i = 0; i < count; ++i)
          product += mass[i] * p[m * x.size() + i] * p[n * x.size() + i];
        EXPECT_NEAR(static_cast<double>(product / total), m == n, 1e-12)
            << density.description << ", degrees " << m << " and " << n;
      }
    }
  });
}

TEST(Polynomials, AreOrthonormalUnderTheirWeights) {
  expect_orthonormal(Weight::normal(1, 2), [](double z) { return std::exp(-z * z / 2); });
  expect_orthonormal(Weight::uniform(2, 6), [](double) { return 1.0; });
  expect_orthonormal(Weight::logistic(-1, 3),
                     [](double z) { return std::pow(std::cosh(z / 2), -2); });
  expect_orthonormal(Weight::student(21, 1, 0.5),
                     [](double z) { return std::pow(1 + z * z / 21, -11); });
}

TEST(Polynomials, NoneAreOfferedWithoutMoments) {
  EXPECT_EQ(max_degree(Weight::student(4).density()), 0U);
  EXPECT_EQ(max_degree(Weight::formula("exp(-x^4)").density()), 0U);
}

TEST(ControlEvaluator, MatchesHermiteAndLegendrePolynomials) {
  Job job;
  job.weights = {Weight::normal(), Weight::logistic(), Weight::uniform(-1, 1), Weight::normal()};
  const Problem problem = make_problem(job, 0, {"f", "g", "h"});
  ControlVariate control;
  control.terms = {{{3, 2}},         {{0, 1}, {2, 5}}, {{0, 7}}, {{0, 2}, {2, 1}, {3, 3}},
                   {{0, 1}, {3, 1}}, {{2, 4}}};
  control.coefficients = {{1, -2, 3, 0.5, 7, -1}, {}, {0, 1, 0.25, -4, 2, 9}};
  const auto polynomial = [](ControlVariate::Factor factor, double x) {
    const unsigned n = factor.degree;
    if (factor.variable == 2) return std::sqrt(2.0 * n + 1) * std::legendre(n, x);
    return std::hermite(n, x / std::numbers::sqrt2) / std::sqrt(std::tgamma(n + 1) * (1 << n));
  };
  constexpr std::size_t count = 75;
  const Columns x(4, count);
  for (std::size_t j = 0; j < 4; ++j) {
    for (std::size_t i = 0; i < count; ++i) x[j][i] = 2 * RandomKey(j)[i].uniform() - 1;
  }
  test::on_every_target([&] {
    const Columns out(3, count);
    std::fill_n(out[1], count, 42.0);
    ControlEvaluator(control, problem).evaluate(x.nodes(count), out.values(count));
    for (std::size_t i = 0; i < count; ++i) {
      ASSERT_EQ(out[1][i], 42);
      for (const std::size_t k : {0, 2}) {
        double sum = 0;
        for (std::size_t t = 0; t < control.terms.size(); ++t) {
          double term = control.coefficients[k][t];
          for (const auto factor : control.terms[t])
            term *= polynomial(factor, x[factor.variable][i]);
          sum += term;
        }
        ASSERT_NEAR(out[k][i], sum, 1e-13);
      }
    }
  });
}

}  // namespace
}  // namespace mobiq
