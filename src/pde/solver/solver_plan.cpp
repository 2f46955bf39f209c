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

Condensation condensation_of(const System& system) {
  const Grid& grid = system.grid;
  std::vector<bool> is_free(grid.nodes());
  std::vector<std::uint32_t> driven;
  for_each_index(grid.first_free(), grid.end_free(), [&](const Index& at) {
    const std::size_t node = grid.node(at);
    is_free[node] = true;
    bool is_driven = system.load[node] != 0;
    grid.for_each_neighbour(at, [&](const Index& other, std::size_t /*edge*/) {
      is_driven = is_driven || system.boundary[grid.node(other)] != 0;
    });
    if (is_driven) driven.push_back(static_cast<std::uint32_t>(node));
  });
  return {std::move(driven), is_free, system.functionals,
          [&](const Terminals& terminals) { return Elimination(grid, terminals); }};
}

}  // namespace

Method faster_method(std::size_t dim, std::size_t cells, bool needs_solution) {
  if (!needs_solution && (dim == 1 || cells <= (dim == 2 ? 256 : 12))) return Method::condensation;
  return dim == 1 || cells <= (dim == 2 ? 96 : 11) ? Method::cholesky : Method::multigrid;
}

SolverPlan::SolverPlan(System problem, bool with_field, std::optional<Method> method)
    : system(std::move(problem)),
      whole([grid = system.grid] { return std::make_shared<const Elimination>(grid); }) {
  const Grid& grid = system.grid;
  if (!method) {
    method = faster_method(grid.dim, grid.cells, with_field || !can_condense(system.functionals));
  }
  if (method == Method::condensation) {
    condensation = condensation_of(system);
    return;
  }
  if (method == Method::multigrid) halvings = halvings_for(grid);
  coarsest = Elimination(halved(grid, halvings));
}

double solver_cost(std::size_t dim, std::size_t cells) {
  const auto side = static_cast<double>(cells);
  const auto count = static_cast<double>(volume(cube(dim, cells)));
  // Past this many cells, multigrid's arrays no longer fit in the cache.
  constexpr double cached = 20'000;
  if (faster_method(dim, cells, true) == Method::multigrid)
    return count * (count > cached ? 1500 : dim == 2 ? 800 : 1000);
  return count * (dim == 1 ? 80 : dim == 2 ? 40 + 6 * side : 50 + 0.5 * count);
}

}  // namespace mobiq::pde
