#include "pde/solver/solver.hpp"

namespace mobiq::pde {
namespace {

Grid halved(Grid grid, std::size_t halvings) {
  for (; halvings > 0; --halvings) grid.cells = (grid.cells + 1) / 2;
  return grid;
}

/// Halves the mesh until it has at most `most` cells a side. A finer coarsest grid follows a
/// steeper coefficient, and at these sizes it costs little beside the finest.
std::size_t halvings_for(const Grid& grid) {
  const std::size_t most = grid.dim == 2 ? 32 : grid.cells < 48 ? 10 : 16;
  std::size_t halvings = 1;
  while (halved(grid, halvings).cells > most) ++halvings;
  return halvings;
}

}  // namespace

Method faster_method(std::size_t dim, std::size_t cells) {
  return dim == 1 || cells <= (dim == 2 ? 96 : 11) ? Method::cholesky : Method::multigrid;
}

SolverPlan::SolverPlan(System problem, Method method)
    : system(std::move(problem)),
      halvings(method == Method::cholesky ? 0 : halvings_for(system.grid)),
      coarsest(halved(system.grid, halvings)),
      whole([grid = system.grid] { return std::make_shared<const Elimination>(grid); }) {}

double solver_cost(std::size_t dim, std::size_t cells) {
  const auto side = static_cast<double>(cells);
  const auto count = static_cast<double>(volume(cube(dim, cells)));
  // Past this many cells, multigrid's arrays no longer fit in the cache.
  constexpr double cached = 20'000;
  if (faster_method(dim, cells) == Method::multigrid)
    return count * (count > cached ? 1500 : dim == 2 ? 800 : 1000);
  return count * (dim == 1 ? 80 : dim == 2 ? 40 + 6 * side : 50 + 0.5 * count);
}

}  // namespace mobiq::pde
