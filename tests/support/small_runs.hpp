// Problems and plans for tests that go without the driver and the pilot.
#pragma once

#include <cmath>

#include "maps/node_map.hpp"
#include "problem/problem.hpp"

namespace mobiq::test {

using Function = std::function<double(std::span<const double> x)>;

/// Uniform variables on (0, 1).
inline Job cube_job(std::size_t dim, std::uint64_t points) {
  Job job;
  job.dim = dim;
  job.weights = {Weight::uniform()};
  job.points = points;
  return job;
}

/// Scrambled Sobol' points, with the inverse CDF of each weight.
inline Plan sobol_plan(const Problem& problem) {
  Plan plan;
  plan.rule = Sobol{1};
  plan.scramble = true;
  for (std::size_t j = 0; j < problem.dim; ++j)
    plan.maps.push_back(natural_map(problem.density(j), j, false));
  return plan;
}

/// A model whose level l is `limit` + 4^-l `error`, at 4 times the cost of the level before.
inline Model model_with_levels(const Function& limit, const Function& error, int levels) {
  Model model;
  for (int l = 0; l < levels; ++l) {
    if (l > 0) model.coarser_levels.push_back({model.level_name, model.make_evaluator, model.cost});
    model.make_evaluator = point_model([=](std::span<const double> x) {
                             return limit(x) + std::ldexp(error(x), -2 * l);
                           }).make_evaluator;
    model.level_name = "level " + std::to_string(l);
    model.cost = std::ldexp(1e6, 2 * l);
  }
  return model;
}

}  // namespace mobiq::test
