// Far nodes, failure, and the independence of samples.
#include <sys/resource.h>

#include "pde/samples.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using pde::Method;
using test::lognormal_problem;
using test::solve_with;

/// Mode 1 is noise from cell to cell, which no coarse grid can follow when it is large.
GridModes cell_noise(std::size_t cells) {
  GridModes modes{{cells, cells}, std::vector<double>(cells * cells), true};
  for (std::size_t i = 0; i < modes.values.size(); ++i)
    modes.values[i] = RandomKey(i).uniform() - 0.5;
  return modes;
}

Columns line_of_nodes(const std::vector<double>& values) {
  Columns x(1, values.size());
  std::ranges::copy(values, x[0]);
  return x;
}

// A strip that conducts far better than its surroundings ruins the usual Cholesky.
TEST(Solver, LayersInSeriesHoldAtAnyContrast) {
  const std::vector<double> layers{1, -0.5, 0, 1, 1, 0.2, -0.5, 0.7}, sizes{1, 38, -38, 100};
  const Columns x = line_of_nodes(sizes);
  for (const std::size_t dim : {1, 2, 3}) {
    GridModes modes{{layers.size(), 1, 1}, layers, true};
    modes.shape.resize(dim);
    const std::string middle = dim == 1 ? "u(0.5)" : dim == 2 ? "u(0.5,0.25)" : "u(0.5,0.25,1)";
    const auto problem = lognormal_problem(pde::grid_expansion(dim, modes), true,
                                           {{"outflow(right)", "outflow(left)", "energy", middle}});
    for (const Method method : {Method::condensation, Method::cholesky, Method::multigrid}) {
      if (dim == 1 && method == Method::multigrid) continue;
      const auto got =
          solve_with(method, problem, dim == 3 ? 8 : 40, x.nodes(sizes.size())).results;
      const double allowed = method == Method::multigrid ? 1e-9 : 1e-13;
      for (std::size_t i = 0; i < sizes.size(); ++i) {
        SCOPED_TRACE(testing::Message()
                     << dim << " " << static_cast<int>(method) << " " << sizes[i]);
        std::array<double, 2> resistance{};
        for (std::size_t k = 0; k < 8; ++k)
          resistance[k / 4] += std::exp(-sizes[i] * layers[k]) / 8;
        const double total = resistance[0] + resistance[1];
        EXPECT_NEAR(got[0][i] * total, 1, allowed);
        EXPECT_NEAR(got[1][i] * total, -1, allowed);
        EXPECT_NEAR(got[2][i] * total, 1, allowed);
        EXPECT_NEAR(got[3][i], resistance[1] / total, allowed);
      }
    }
  }
}

TEST(Solver, MultigridAgreesWithCholeskyAtFarNodes) {
  const Columns x = test::far_nodes(20, 8, 38);
  for (const auto& [dim, cells] : {std::pair{2, 70}, {3, 15}}) {
    for (const bool flow_cell : {false, true}) {
      const auto problem = lognormal_problem(pde::matern_expansion(dim, {20}).expansion, flow_cell,
                                             {{"mean", "energy"}});
      const auto exact = solve_with(Method::cholesky, problem, cells, x.nodes(8));
      const auto got = solve_with(Method::multigrid, problem, cells, x.nodes(8));
      EXPECT_GT(got.largest_contrast, 1e14);
      EXPECT_EQ(got.counts.fallbacks, 0);
      EXPECT_LE(got.counts.cycles * pde::solver_lanes(), 25 * 8);
      for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t i = 0; i < 8; ++i)
          EXPECT_NEAR(got.results[k][i] / exact.results[k][i], 1, 1e-9);
      }
    }
  }
}

TEST(Solver, CondensationAgreesWithTheWholeSolution) {
  const Columns x = test::far_nodes(20, 8, 10);
  for (const auto& [dim, cells] : {std::pair{1, 2}, {1, 50}, {2, 2}, {2, 3}, {2, 70}, {3, 9}}) {
    auto problem = lognormal_problem(pde::matern_expansion(dim, {20}).expansion, false,
                                     {{"mean", "outflow(left)", "outflow(right)"}});
    for (const bool is_held_at_zero : {true, false}) {
      if (!is_held_at_zero) problem.sides = {"1 + x", "3"};
      const auto whole = solve_with(Method::cholesky, problem, cells, x.nodes(8)).results;
      const auto got = solve_with(Method::condensation, problem, cells, x.nodes(8)).results;
      for (std::size_t k = 0; k < whole.size(); ++k) {
        for (std::size_t i = 0; i < 8; ++i)
          EXPECT_NEAR(got[k][i] / whole[k][i], 1, 1e-9) << dim << " " << cells << " " << k;
      }
    }
  }
}

TEST(Solver, RoughCoefficientsAreRightOrGoToCholesky) {
  const Columns x = line_of_nodes({1, 5, 10, 20, 40, 80, 160, 320});
  for (const bool flow_cell : {false, true}) {
    const auto problem =
        lognormal_problem(pde::grid_expansion(2, cell_noise(48)), flow_cell, {{"mean", "energy"}});
    const auto exact = solve_with(Method::cholesky, problem, 48, x.nodes(8));
    const auto got = solve_with(Method::multigrid, problem, 48, x.nodes(8));
    EXPECT_GT(got.counts.fallbacks, 0);
    EXPECT_LT(got.counts.fallbacks, 6);
    for (std::size_t k = 0; k < 2; ++k) {
      for (std::size_t i = 0; i < 8; ++i)
        EXPECT_NEAR(got.results[k][i] / exact.results[k][i], 1, 1e-8)
            << flow_cell << " " << k << " " << i;
    }
  }
}

TEST(Solver, FailureWithNoRoomForCholeskyNamesTheNode) {
  const BatchFunction evaluate = diffusion_model({.random_field = cell_noise(100),
                                                  .sides = {"1", "0"},
                                                  .quantities = {{"mean", "field"}, 2}},
                                                 {100})
                                     .make_evaluator();
  const Columns x = line_of_nodes({1, 320}), values(1, 2);
  rlimit usual{};
  getrlimit(RLIMIT_DATA, &usual);
  const rlimit tight{1 << 20, usual.rlim_max};
  setrlimit(RLIMIT_DATA, &tight);
  const auto outcome = test::throws_with<ModelError>(
      [&] { evaluate(x.nodes(2), values.values(2)); }, "did not converge at x = (320)");
  setrlimit(RLIMIT_DATA, &usual);
  EXPECT_TRUE(outcome);
}

TEST(Solver, ACoefficientOutOfRangeNamesTheNode) {
  const Model model = diffusion_model({.random_field = SineSeries{1}}, {4});
  EXPECT_TRUE(test::throws_with<ModelError>([&] { test::values_at(model, {-500}); }, "x = (-500)"));
}

/// Each node alone, with rubbish beside it, and on every instruction set, against all at once.
void expect_same_bits(const pde::BoundaryValueProblem& problem, std::size_t cells, Method method,
                      const Nodes& nodes) {
  const auto setup = std::make_shared<pde::MeshSetup>(problem, cells, method);
  const std::size_t columns =
      setup->outputs.size() + (setup->to_field ? setup->to_field->outputs() : 0);
  const Columns together(columns, nodes.size()), alone(columns, 1), x(nodes.columns(), 1);
  pde::make_evaluator(setup)(nodes, together.values(nodes.size()));
  test::on_every_target([&] {
    const BatchFunction evaluate =
        pde::make_evaluator(std::make_shared<pde::MeshSetup>(problem, cells, method));
    for (std::size_t i = nodes.size(); i-- > 0;) {
      for (std::size_t j = 0; j < nodes.columns(); ++j) {
        std::fill_n(x[j], batch_padding, std::nan(""));
        x[j][0] = nodes[j][i];
      }
      evaluate(x.nodes(1), alone.values(1));
      for (std::size_t k = 0; k < columns; ++k)
        ASSERT_EQ(alone[k][0], together[k][i]) << i << " " << k;
    }
  });
}

TEST(Solver, BitsDependOnTheNodeAlone) {
  const Columns x = test::normal_nodes(12, 11);
  for (std::size_t i = 0; i < 11; i += 2) x[1][i] = 4 * static_cast<double>(i);
  const Quantities quantities{{"mean", "outflow(left)", "energy", "field"}, 3};
  for (const auto& [dim, cells] : {std::pair{1, 9}, {2, 4}, {2, 35}, {3, 7}}) {
    const auto problem =
        lognormal_problem(pde::matern_expansion(dim, {12}).expansion, dim == 2, quantities);
    expect_same_bits(problem, cells, Method::cholesky, x.nodes(11));
    if (dim > 1) expect_same_bits(problem, cells, Method::multigrid, x.nodes(11));
  }
  expect_same_bits(lognormal_problem(pde::matern_expansion(2, {12}).expansion, true,
                                     {{"mean", "outflow(left)"}}),
                   60, Method::condensation, x.nodes(3));
  const Columns some_fail = line_of_nodes({320, 1, 30, 250, 3});
  expect_same_bits(lognormal_problem(pde::grid_expansion(2, cell_noise(16)), true, quantities), 16,
                   Method::multigrid, some_fail.nodes(5));
}

}  // namespace
}  // namespace mobiq
