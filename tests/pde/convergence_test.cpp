// Against manufactured solutions, closed forms and published values.
#include <boost/math/quadrature/gauss.hpp>

#include "core/text.hpp"
#include "pde/mesh/space_formula.hpp"
#include "pde/samples.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using test::values_at;

/// The first `dim` of `pieces`.
std::string by_axes(std::size_t dim, std::vector<std::string> pieces, std::string_view between) {
  pieces.resize(dim);
  return joined(pieces, between);
}

double gauss_integral(std::size_t dim, const std::string& text, pde::Point low, pde::Point high) {
  pde::SpaceFormula formula("source", text, dim);
  pde::Point point{};
  const std::function<double(std::size_t)> from_axis = [&](std::size_t axis) {
    if (axis == dim) return formula(point);
    const auto slice = [&](double t) {
      point[axis] = t;
      return from_axis(axis + 1);
    };
    return boost::math::quadrature::gauss<double, 15>::integrate(slice, low[axis], high[axis]);
  };
  return from_axis(0);
}

class Manufactured : public testing::TestWithParam<std::size_t> {};

// u = e^x cos y cos z and a = (2 + x) exp(sin πx sin πy sin πz / 2). Nothing flows through y = 0
// and z = 0, and the point and the box are on no mesh line.
TEST_P(Manufactured, EveryQuantityConvergesAtSecondOrder) {
  const std::size_t dim = GetParam();
  const std::string u = by_axes(dim, {"exp(x)", "cos(y)", "cos(z)"}, "*");
  const std::string g = by_axes(dim, {"0.5*sin(pi*x)", "sin(pi*y)", "sin(pi*z)"}, "*");
  const std::string a = concat("(2+x)*exp(", g, ")");
  const std::string slopes =
      by_axes(dim, {"1/tan(pi*x)", "tan(y)/tan(pi*y)", "tan(z)/tan(pi*z)"}, "-");
  const Diffusion problem{
      .space_dim = dim,
      .random_field = SineSeries{1},
      .mean_coefficient = "2+x",
      .source = concat("-", a, "*", u, "*(2-", dim, "+1/(2+x)+pi*", g, "*(", slopes, "))"),
      .sides = {u, u, std::nullopt, u, std::nullopt, u},
      .quantities = {{concat("u(", by_axes(dim, {"0.31", "0.77", "0.43"}, ","), ")"),
                      concat("integral(", by_axes(dim, {"0.13:0.58", "0:0.71", "0.3:1"}, ","), ")"),
                      "outflow(right)", "outflow(left)", "energy"}}};
  const double across = std::pow(std::sin(1.0), dim - 1);
  const std::string gradient = by_axes(dim, {"1", "tan(y)^2", "tan(z)^2"}, "+");
  const std::vector exact{
      pde::SpaceFormula("source", u, dim)({0.31, 0.77, 0.43}),
      gauss_integral(dim, u, {0.13, 0, 0.3}, {0.58, 0.71, 1}), -3 * std::numbers::e * across,
      2 * across,
      gauss_integral(dim, concat(a, "*(", u, ")^2*(", gradient, ")"), {0, 0, 0}, {1, 1, 1})};

  const std::size_t cells = dim == 3 ? 32 : 64;
  const auto coarse = values_at(diffusion_model(problem, {cells}), {0.5});
  const auto fine = values_at(diffusion_model(problem, {2 * cells}), {0.5});
  for (std::size_t k = 0; k < exact.size(); ++k) {
    SCOPED_TRACE(problem.quantities.wanted[k]);
    const double ratio = (coarse[k] - exact[k]) / (fine[k] - exact[k]);
    RecordProperty(concat("ratio", k), concat(ratio));
    EXPECT_NEAR(ratio, 4, 0.25);
    EXPECT_NEAR(fine[k] / exact[k], 1, 1.0 / static_cast<double>(cells * cells));
  }
}

INSTANTIATE_TEST_SUITE_P(Dimensions, Manufactured, testing::Values(1, 2, 3));

TEST(Outflow, BalancesTheSourceWhereverSidesMeet) {
  Diffusion problem{.space_dim = 3, .random_field = SineSeries{3}, .source = "6*x*y^2+1"};
  problem.sides = {"y*z", "1+y*z", "x", "x+z", "x", std::nullopt};
  for (std::size_t side = 0; side < 5; ++side)
    problem.quantities.wanted.push_back(concat("outflow(", side_names[side], ")"));
  double sum = 0;
  for (const double flow : values_at(diffusion_model(problem, {5}), {1, -2, 3})) sum += flow;
  EXPECT_NEAR(sum, 2, 1e-12);
}

TEST(FlowCell, HasTheClosedFormWithASource) {
  // -2 u'' = 3, so u = 5 - 3 x + 3 x (1 - x) / 4.
  const Diffusion problem{
      .random_field = SineSeries{1},
      .mean_coefficient = "2",
      .source = "3",
      .sides = {"5", "2"},
      .quantities = {{"outflow(right)", "outflow(left)", "mean", "mean(0.3,0:1)", "energy"}}};
  const auto values = values_at(diffusion_model(problem, {16}), {0});
  EXPECT_NEAR(values[0], 7.5, 1e-12);
  EXPECT_NEAR(values[1], -4.5, 1e-12);
  EXPECT_NEAR(values[2], 3.625, 1e-12);
  EXPECT_NEAR(values[3], 4.2575, 1e-12);
  // The energy of the interpolant falls short by h² / 12 of the integral of a u''².
  EXPECT_NEAR(values[4], 18.375 - 4.5 / 12 / 256, 1e-12);
}

TEST(Interval, FiniteElementsAgreeWithTheClosedFormModel) {
  const std::vector x{1.5, -0.5, 2.0, 0.25, -1.0};
  const Diffusion problem{
      .space_dim = 1, .random_field = SineSeries{5}, .quantities = {{"u(0.5)", "energy"}}};
  EXPECT_NEAR(values_at(diffusion_model(problem), x)[0], values_at(diffusion1d_model(5), x)[0],
              1e-14);
}

TEST(Cookies, MatchThePublishedSolve) {
  const double value = values_at(cookies_model({400}), {-.2, -.2, -.3, -.4, -.5, -.6, -.7, -.8})[0];
  EXPECT_NEAR(value / 0.0572557652, 1, 3e-4);
}

}  // namespace
}  // namespace mobiq
