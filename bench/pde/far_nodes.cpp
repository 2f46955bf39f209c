// pde_far_nodes DIM MESH: multigrid against Cholesky as the leading variables grow.
#include <cstdio>

#include "pde/samples.hpp"

using namespace mobiq;

int main(int count, char** words) try {
  if (count != 3) throw std::invalid_argument("usage: pde_far_nodes DIM MESH");
  const std::size_t dim = std::stoul(words[1]), cells = std::stoul(words[2]);
  const std::size_t terms = 100, samples = 16;
  const Quantities quantities{
      {dim == 2 ? "u(0.3,0.6)" : "u(0.3,0.6,0.5)", "outflow(right)", "energy"}};
  std::puts(
      "| length, smoothness, variance | flow cell | radius | contrast | cycles | fallbacks | "
      "largest relative differences: point, outflow, energy |");
  for (const MaternField& field :
       {MaternField{terms}, {terms, 0.1, 0.5, 3}, {terms, 0.3, 1.5, 9}}) {
    const pde::Expansion modes = pde::matern_expansion(dim, field).expansion;
    for (const bool flow_cell : {false, true}) {
      const auto problem = test::lognormal_problem(modes, flow_cell, quantities);
      for (const double radius : {2, 10, 38}) {
        const Columns x = test::far_nodes(terms, samples, radius);
        const auto exact =
            test::solve_with(pde::Method::cholesky, problem, cells, x.nodes(samples));
        const auto got = test::solve_with(pde::Method::multigrid, problem, cells, x.nodes(samples));
        std::printf("| %g, %g, %g | %d | %g | %.0e | %.1f | %zu |", field.length, field.smoothness,
                    field.variance, flow_cell ? 1 : 0, radius, got.largest_contrast,
                    static_cast<double>(got.counts.cycles * pde::solver_lanes()) / samples,
                    got.counts.fallbacks);
        for (std::size_t k = 0; k < got.results.size(); ++k) {
          double worst = 0;
          for (std::size_t i = 0; i < samples; ++i)
            worst = std::max(std::abs(got.results[k][i] / exact.results[k][i] - 1), worst);
          std::printf(" %.0e", worst);
        }
        std::puts(" |");
      }
    }
  }
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
