#include "sampling/rotation.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/columns.hpp"

namespace mobiq {
namespace {

std::array<double, 2> turned(const Problem& problem, const Reflections& reflections, Turn turn,
                             std::array<double, 2> x) {
  const Columns node(2, 1), scratch(1, 1);
  node[0][0] = x[0];
  node[1][0] = x[1];
  rotate(problem, reflections, turn, node.values(1), scratch[0]);
  return {node[0][0], node[1][0]};
}

/// The first negates x[1]. The second exchanges the two variables.
const Reflections quarter_turn{{1, 0}, {std::sqrt(0.5), -std::sqrt(0.5)}};

TEST(Rotation, TheLastReflectionComesFirstAndTheInverseUndoesIt) {
  const Problem problem = make_problem(Job{}, 2, {"f"});
  const auto there = turned(problem, quarter_turn, Turn::to_model, {1, 2});
  EXPECT_NEAR(there[0], -2, 1e-14);
  EXPECT_NEAR(there[1], 1, 1e-14);
  const auto back = turned(problem, quarter_turn, Turn::from_model, there);
  EXPECT_NEAR(back[0], 1, 1e-14);
  EXPECT_NEAR(back[1], 2, 1e-14);
}

TEST(Rotation, ItActsOnStandardisedVariables) {
  Job job;
  job.weights = {Weight::normal(10, 3), Weight::normal(-1, 0.5)};
  // These values are 1 and 2 deviations above their means.
  const auto there = turned(make_problem(job, 2, {"f"}), quarter_turn, Turn::to_model, {13, 0});
  EXPECT_NEAR(there[0], 10 - 2 * 3, 1e-13);
  EXPECT_NEAR(there[1], -1 + 0.5, 1e-13);
}

}  // namespace
}  // namespace mobiq
