#include "sampling/node_source.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include "support/small_runs.hpp"

namespace mobiq {
namespace {

std::vector<double> column_of(Nodes nodes, std::size_t j) {
  return {nodes[j].begin(), nodes[j].end()};
}

TEST(NodeSource, SobolNodesHaveOneInEachStratum) {
  const Problem problem = make_problem(test::cube_job(3, 64), 0, {"f"});
  const SamplingScheme scheme{test::sobol_plan(problem)};
  NodeSource source(problem, scheme);
  source.generate({0, 5, 0, 64}, 0, 64);
  for (std::size_t j = 0; j < 3; ++j) {
    std::set<int> strata;
    for (const double x : source.variables()[j]) strata.insert(static_cast<int>(64 * x));
    EXPECT_EQ(strata.size(), 64U);
  }
  for (std::size_t i = 0; i < 64; ++i) EXPECT_EQ(source.weights()[i], 1);
}

TEST(NodeSource, ANodeDependsOnItsReplicateAndBranchButNotOnItsBatch) {
  const Problem problem = make_problem(test::cube_job(2, 64), 0, {"f"});
  const auto last_node = [&](std::uint64_t branch, std::uint64_t replicate, std::uint64_t first) {
    const SamplingScheme scheme{test::sobol_plan(problem), branch};
    NodeSource source(problem, scheme);
    source.generate({0, replicate, 0, 64}, first, 64 - first);
    return source.variables()[1].back();
  };
  EXPECT_EQ(last_node(0, 0, 0), last_node(0, 0, 61));
  EXPECT_NE(last_node(0, 0, 0), last_node(0, 1, 0));
  EXPECT_NE(last_node(0, 0, 0), last_node(1, 0, 0));
}

TEST(NodeSource, MobiusWeightsAreTheDensityTimesTheJacobianAndFarNodesAreDropped) {
  const Problem problem = make_problem(Job{}, 1, {"f"});
  SamplingScheme scheme{test::sobol_plan(problem)};
  scheme.plan.maps = {{0, MapKind::mobius, 0, 2}};
  scheme.keep_values = true;
  NodeSource source(problem, scheme);
  source.generate({0, 0, 0, 256}, 0, 256);
  const std::vector<double> all = column_of(source.variables(), 0);
  const auto weight_at = [](double x) {
    return std::exp(-x * x / 2) * std::sqrt(std::numbers::pi / 2) * (2 + x * x / 2);
  };
  source.drop_weightless();
  const auto kept = std::ranges::count_if(all, [&](double x) { return weight_at(x) >= 1e-200; });
  ASSERT_LT(kept, 256);
  ASSERT_EQ(std::ssize(source.variables()[0]), kept);
  for (std::size_t i = 0; i < source.variables().size(); ++i) {
    const double x = source.variables()[0][i];
    EXPECT_EQ(x, all[source.offset(i)]);
    EXPECT_NEAR(source.weights()[i] / weight_at(x), 1, 1e-11);
  }
}

TEST(NodeSource, ListedNodesComeAsListed) {
  const Problem problem = make_problem(Job{}, 2, {"f"});
  SamplingScheme scheme{test::sobol_plan(problem)};
  scheme.listed_nodes = {1, 2, 3, 4, 5, 6};
  NodeSource source(problem, scheme);
  source.generate({1, 0, 0, 3}, 1, 2);
  const Nodes nodes = source.finish();
  EXPECT_EQ(column_of(nodes, 0), (std::vector<double>{3, 5}));
  EXPECT_EQ(column_of(nodes, 1), (std::vector<double>{4, 6}));
  EXPECT_EQ(source.weights()[1], 1);
}

TEST(NodeSource, ACentralStepMovesOneGroupUpAndDown) {
  const Problem problem = make_problem(Job{}, 2, {"f"});
  SamplingScheme scheme{test::sobol_plan(problem)};
  scheme.probe = {Perturbation::Kind::central_step, {{1}}};
  NodeSource source(problem, scheme);
  source.generate({1, 0, 0, 6}, 0, 6);
  const Nodes nodes = source.variables();
  for (const std::size_t base : {0U, 3U}) {
    EXPECT_EQ(nodes[0][base + 1], nodes[0][base]);
    EXPECT_EQ(nodes[1][base + 1], nodes[1][base] + Perturbation::gradient_step);
    EXPECT_EQ(nodes[1][base + 2], nodes[1][base] - Perturbation::gradient_step);
  }
  EXPECT_NE(nodes[0][0], nodes[0][3]);
}

}  // namespace
}  // namespace mobiq
