#include <numbers>

#include "formula/evaluation.hpp"
#include "formula/schedule.hpp"
#include "formula/syntax/names.hpp"
#include "formula/unroll.hpp"

namespace mobiq::test {
namespace {

using Real = long double;

double value_at(const std::string& text, const Row& point) {
  return Formula({text}, {.dim = point.size()})(point);
}

TEST(FormulaLanguage, GivesTheValuesWorkedOutOnPaper) {
  const std::vector<std::pair<std::string, double>> cases{
      {"1 + x[1] * x[2] - x[3] / 2", 4.5},
      {"x[3] - x[2] - x[1]", 0},
      {"12 / x[1] / x[2]", 2},
      {"-x[2]^2", -9},
      {"x[1]^-1", 0.5},
      {"x[1]^x[2]^2", 512},
      {"x[1]**3", 8},
      {"- -+x[1]", 2},
      {".5 + 2. + 1e1 + 25E-2", 12.75},
      {"pi", std::numbers::pi},
      {"e", std::numbers::e},
      {"d", 3},
      {"1 + x[1] < x[3]", 1},
      {"1 || 0 && 0", 1},
      {"!x[1] + 1", 1},
      {"max(x[1], x[3], x[2]) - min(4, x[2], 7)", 2},
      {"mod(-x[1], 3)", 1},
      {"mod(x[3], -3)", -1},
      {"if(x[1] > 0, 1, log(-x[1]))", 1},
      {"if(x[1] < 0, sqrt(-x[1]), 7)", 7},
      {"sum(j, j * x[d+1-j])", 17},
      {"prod(j, x[j])", 30},
      {"sum(j, 1, d-1, x[j+1] - x[j])", 3},
      {"sum(j, if(j > 1, x[j-1], 0))", 5},
      {"sum(j, x[j] * x[mod(j, d) + 1])", 31},
      {"sum(i, sum(j, 1, i, x[j]))", 17},
      {"sum(i, sum(j, i, d, x[j]))", 23},
      {"sum(i, sum(j, 1, d+1-i, x[j]))", 17},
      {"sum(i, prod(j, 1, i, i))", 32},
      {"sum(i, sum(j, sum(k, 1, j, i)))", 36},
      {"sum(j, -2, 2, j^2)", 10},
      {"sum(j, 2, 1, x[9])", 0},
      {"prod(j, 2, 1, x[9])", 1},
      {"max_over(j, 2, 1, j)", -HUGE_VAL},
      {"max_over(j, -x[j])", -2},
      {"min_over(j, 2, d, x[j])", 3},
      {"sum(j, 1, 1, floor((47 + x[j]) / 49) + ((47 + x[j]) / 49 == 1))", 2},
      {"(47 + x[1]) / 49", 1},
      {"sum(j, 49, 49, j / 49)", 1},
      {"sum(j, 7, 7, 1 / j^2)", 1. / 49},
  };
  for (const auto& [text, value] : cases) EXPECT_EQ(value_at(text, {2, 3, 5}), value) << text;
  EXPECT_EQ(value_at("x * x[1]", {3}), 9);
  EXPECT_TRUE(std::isnan(value_at("0 * log(x)", {-1})));
}

TEST(FormulaLanguage, TakesNamedColumnsAndConstants) {
  Formula formula({"x + 10*y + rate*z"}, {.names = {"x", "y", "z"}, .constants = {{"rate", 100}}});
  EXPECT_EQ(formula(Row{1, 2, 3}), 321);
  Formula decay({"d / j^2"}, {.dim = 100, .names = {"j"}});
  for (int j = 1; j <= 100; ++j) EXPECT_EQ(decay(Row{1. * j}), 100. / (j * j));
}

TEST(FormulaLanguage, OutputsMayRepeatOrUseOneAnother) {
  const Formula formula({"x^2", "x", "4", "x^2", "x^2 + 1", "(x^2 + 1) * x"}, {});
  EXPECT_EQ(evaluate(formula, {{3}}), (Rows{{9, 3, 4, 9, 10, 30}}));
}

TEST(FormulaLanguage, IntegrandsMatchLongDouble) {
  const std::vector<std::string> texts{"exp(sum(j, x[j]/j^2))", "prod(j, 1+abs(x[j])^3/j^2)",
                                       "cos(sqrt(sum(j, x[j]^2)/2))",
                                       "max(sum(i, exp(sum(j, 1, i, x[j])/sqrt(d)))/d - 1, 0)"};
  for (const std::size_t dim : {1, 2, 8, 17, 100}) {
    const Rows points = random_points(70, dim);
    const Rows results = evaluate(Formula(texts, {.dim = dim}), points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Real linear = 0, product = 1, squares = 0, path = 0, prices = 0, j = 0;
      for (const Real x : points[i]) {
        ++j;
        linear += x / (j * j);
        product *= 1 + fabsl(x * x * x) / (j * j);
        squares += x * x;
        path += x;
        prices += expl(path / sqrtl(dim));
      }
      const std::array exact{expl(linear), product, cosl(sqrtl(squares / 2)),
                             fmaxl(prices / dim - 1, 0)};
      for (std::size_t k = 0; k < exact.size(); ++k) {
        EXPECT_LE(fabsl(results[i][k] - exact[k]), 1e-14 * (1 + fabsl(exact[k]))) << texts[k];
      }
    }
  }
}

TEST(FormulaLanguage, LargeFormulasWork) {
  EXPECT_EQ(value_at("sum(j, j * x[j])", Row(100'000, 1)), 5'000'050'000);
  EXPECT_EQ(value_at("sum(i, sum(j, 1, i, x[j]))", Row(100'000, 1)), 5'000'050'000);
  EXPECT_EQ(value_at("sum(i, sum(j, x[i] * x[j]))", Row(1000, 2)), 4e6);
  EXPECT_EQ(value_at("x" + repeated("+x", 100'000), {1}), 100'001);
  EXPECT_EQ(value_at(repeated("1+(", 200) + "x" + repeated(")", 200), {1}), 201);
  // Every root is kept from the first sum to the second, which takes the smallest tiles.
  const Formula wide({"sum(j, sqrt(x[j])) + sum(j, j * sqrt(x[j]))"}, {.dim = 20'000});
  EXPECT_EQ(evaluate(wide, Rows(9, Row(20'000, 4))), Rows(9, Row{400'060'000}));
}

TEST(FormulaLanguage, ABrownianPathTakesLinearTimeAndLittleScratch) {
  constexpr std::size_t dim = 500;
  formula::Tree tree = formula::parse("sum(i, exp(0.1 * sum(j, 1, i, x[j])))");
  formula::resolve_names(tree, {.dim = dim});
  formula::Graph graph;
  std::size_t steps = 0;
  const auto output = formula::unroll(tree, dim, graph, steps);
  const auto program = formula::schedule(graph.nodes(), {output}, dim);
  EXPECT_LE(steps, 20 * dim);
  EXPECT_LE(program.instructions.size(), 4 * dim);
  EXPECT_LE(program.slots, 8);
}

TEST(FormulaLanguage, ImpliesADimension) {
  EXPECT_EQ(implied_dim({"2 * rate"}), 1);
  EXPECT_EQ(implied_dim({"exp(x)"}), 1);
  EXPECT_EQ(implied_dim({"x[2]", "x[7] + x[3]"}), 7);
  EXPECT_EQ(implied_dim({"sum(j, 1, 3, rate * x[2*j])"}), 6);
  EXPECT_EQ(implied_dim({"sum(j, 1, 30, x^j)"}), 1);
  EXPECT_EQ(implied_dim({"x[1]", "x[2] / d"}), std::nullopt);
  EXPECT_EQ(implied_dim({"prod(j, x[j])"}), std::nullopt);
  EXPECT_EQ(implied_dim({"x[count]"}), std::nullopt);
  EXPECT_TRUE(throws_with([] { implied_dim({"x["}); }, "ends too early"));
}

}  // namespace
}  // namespace mobiq::test
