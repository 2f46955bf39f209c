#include "grids/gauss_rules.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grids/axis_rules.hpp"

namespace mobiq {
namespace {

long double moment_of(const Quadrature& rule, unsigned power) {
  long double sum = 0;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i)
    sum += rule.weights[i] * std::pow(rule.nodes[i], power);
  return sum;
}

std::vector<Quadrature> first_rules(const Weight& weight, std::size_t count) {
  std::vector<Quadrature> rules{gauss_rule(weight.density(), 1)};
  while (rules.size() < count) rules.push_back(next_gauss_rule(weight.density(), rules.back()));
  return rules;
}

std::vector<std::size_t> sizes_of(const std::vector<Quadrature>& rules) {
  std::vector<std::size_t> sizes;
  sizes.reserve(rules.size());
  for (const Quadrature& rule : rules) sizes.push_back(rule.nodes.size());
  return sizes;
}

TEST(GaussRules, TheNormalOnesHaveItsMoments) {
  const auto rules = first_rules(Weight::normal(), 5);
  EXPECT_EQ(sizes_of(rules), (std::vector<std::size_t>{1, 3, 9, 19, 39}));
  for (const Quadrature& rule : rules) {
    long double moment = 1;
    for (unsigned power = 0; power <= std::min(rule.exactness, 30U);
         moment *= power + 1, power += 2)
      EXPECT_NEAR(static_cast<double>(moment_of(rule, power) / moment), 1, 1e-12) << power;
  }
}

// The outer node of the 7-point rule is from Patterson (Math. Comp. 22, 1968), table M10.
TEST(GaussRules, TheUniformOnesArePattersons) {
  const Weight weight = Weight::uniform(-1, 1);
  const auto rules = first_rules(weight, 5);
  EXPECT_EQ(sizes_of(rules), (std::vector<std::size_t>{1, 3, 7, 15, 31}));
  const Density& density = weight.density();
  EXPECT_NEAR(
      density.location + density.scale * static_cast<double>(std::ranges::max(rules[2].nodes)),
      0.960491268708020, 1e-14);
  for (const long double node : rules[3].nodes)
    EXPECT_EQ(std::ranges::count(rules[4].nodes, node), 1);
}

long double integral_on_last_level(const AxisRules& axis, double (*f)(double)) {
  const AxisLevel& level = axis.levels().back();
  long double sum = 0;
  for (std::size_t i = 0; i < level.nodes.size(); ++i)
    sum += level.weights[i] * f(axis.node(level.nodes[i]));
  return sum;
}

TEST(AxisRules, AKinkOnTheLineGetsTheMobiusRule) {
  AxisRules axis(Weight::normal(), std::make_shared<AxisRules::Cache>());
  while (axis.levels().back().mobius_points < 729) ASSERT_TRUE(axis.add_level(true));
  const auto cube = [](double x) { return std::pow(std::abs(x), 3); };
  EXPECT_NEAR(static_cast<double>(integral_on_last_level(axis, cube)),
              2 * std::sqrt(2 / std::numbers::pi), 1e-9);
}

TEST(AxisRules, AWeightWithoutMomentsHasNestedMobiusRules) {
  AxisRules axis(Weight::student(1), std::make_shared<AxisRules::Cache>());
  for (const std::size_t points : {3, 9, 27, 81}) {
    ASSERT_TRUE(axis.add_level(false));
    EXPECT_EQ(axis.levels().back().end_node, points);
  }
  const auto lorentz = [](double x) { return 1 / (1 + x * x); };
  EXPECT_NEAR(static_cast<double>(integral_on_last_level(axis, lorentz)), 0.5, 1e-12);
}

}  // namespace
}  // namespace mobiq
