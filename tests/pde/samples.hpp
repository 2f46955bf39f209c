// Problems and nodes for the tests and the benchmarks.
#pragma once

#include <cmath>
#include <numbers>

#include "core/columns.hpp"
#include "core/random.hpp"
#include "pde/evaluator.hpp"
#include "pde/mesh/quadrature.hpp"

namespace mobiq::test {

inline Columns normal_nodes(std::size_t dim, std::size_t count, std::uint64_t seed = 1) {
  Columns nodes(dim, count);
  for (std::size_t j = 0; j < dim; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      const RandomKey key = RandomKey(seed)[j][i];
      nodes[j][i] = std::sqrt(-2 * std::log(key[0].uniform())) *
                    std::cos(2 * std::numbers::pi * key[1].uniform());
    }
  }
  return nodes;
}

/// Normal nodes with their first four variables moved out to `radius` from the origin.
inline Columns far_nodes(std::size_t dim, std::size_t count, double radius) {
  Columns x = normal_nodes(dim, count);
  for (std::size_t i = 0; i < count; ++i) {
    const double length = std::hypot(std::hypot(x[0][i], x[1][i]), std::hypot(x[2][i], x[3][i]));
    for (std::size_t j = 0; j < 4; ++j) x[j][i] *= radius / length;
  }
  return x;
}

/// The outputs at one node, and then the field if the model has one.
inline std::vector<double> values_at(const Model& model, const std::vector<double>& node) {
  std::size_t count = model.fields.empty() ? 0 : 1;
  for (const Field& field : model.fields) {
    for (const std::size_t side : field.shape) count *= side;
  }
  const Columns x(node.size(), 1), columns(model.outputs.size() + count, 1);
  for (std::size_t j = 0; j < node.size(); ++j) x[j][0] = node[j];
  model.make_evaluator()(x.nodes(1), columns.values(1));
  std::vector<double> values(columns.columns());
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = columns[k][0];
  return values;
}

/// A source of 1 with u = 0 all round, or the flow from left to right.
inline pde::BoundaryValueProblem lognormal_problem(pde::Expansion modes, bool flow_cell,
                                                   const Quantities& quantities = {{"mean"}}) {
  const auto expansion = std::make_shared<const pde::Expansion>(std::move(modes));
  pde::BoundaryValueProblem problem{expansion->dim, expansion->terms};
  problem.expansion = [expansion](std::size_t /*cells*/) { return std::shared_ptr(expansion); };
  problem.load = [flow_cell](const pde::Grid& grid) {
    return pde::load_of_formula(flow_cell ? "0" : "1", grid);
  };
  if (flow_cell) problem.sides = {"1", "0"};
  problem.request = pde::read_request(problem.dim, quantities, "mean");
  return problem;
}

struct Solved {
  /// For each measurement, of each node.
  std::vector<std::vector<double>> results;
  pde::SolverCounts counts;
  double largest_contrast = 0;
};

/// Goes past the evaluator, to choose the method and see the counts. Failures give NaN.
inline Solved solve_with(pde::Method method, const pde::BoundaryValueProblem& problem,
                         std::size_t cells, const Nodes& nodes) {
  const pde::MeshSetup setup(problem, cells, method);
  const auto solver = pde::make_solver(setup.plan);
  pde::CoefficientBlock a = setup.coefficient.make_block();
  Solved solved{std::vector<std::vector<double>>(problem.request.measurements.size()), {}};
  std::vector<double> results(solved.results.size() * pde::block), contrasts(pde::block);
  for (std::size_t first = 0; first < nodes.size(); first += pde::block) {
    const std::size_t count = std::min(pde::block, nodes.size() - first);
    setup.coefficient.sample(nodes, first, count, a);
    for (std::size_t i = 0; i < pde::block; ++i) {
      contrasts[i] = a.most[i] / a.least[i];
      solved.largest_contrast = std::max(solved.largest_contrast, contrasts[i]);
    }
    if (solver->solve({count, a.cells[0], contrasts.data(), results.data(), nullptr}))
      std::ranges::fill(results, std::nan(""));
    for (std::size_t k = 0; k < solved.results.size(); ++k)
      std::copy_n(&results[k * pde::block], count, std::back_inserter(solved.results[k]));
  }
  solved.counts = solver->counts();
  return solved;
}

}  // namespace mobiq::test
