#include <cmath>

#include "pde/graph_solver/solver.hpp"

namespace mobiq::pde {

Method faster_mesh_method(std::size_t dim, double nodes) {
  return nodes <= (dim == 2 ? 300'000 : 3000) ? Method::cholesky : Method::multigrid;
}

double mesh_solver_cost(std::size_t dim, double nodes) {
  if (faster_mesh_method(dim, nodes) == Method::multigrid)
    return nodes * (dim == 2 ? 8000 : 10'000);
  return nodes * (dim == 2 ? 150 + 10 * std::sqrt(nodes) : 400 + 2 * nodes);
}

double mesh_solver_bytes(std::size_t dim, double nodes) {
  const bool is_direct = faster_mesh_method(dim, nodes) == Method::cholesky;
  const double vectors = is_direct ? (dim == 2 ? 70 : 250) : (dim == 2 ? 24 : 36);
  // The mesh, the coefficient and the loads do not depend on the width of the vectors.
  return nodes * (vectors * static_cast<double>(solver_lanes() * sizeof(double)) +
                  (dim == 2 ? 1200 : 3500));
}

MeshSolverPlan::MeshSolverPlan(MeshNetwork mesh_network, const std::vector<double>& typical,
                               Method method)
    : network(std::move(mesh_network)) {
  if (method != Method::multigrid) {
    const auto eliminate = [&](const Terminals& terminals) {
      return elimination_of(Graph(network.places.size(), network.edges), network.dim,
                            network.places, network.free, terminals);
    };
    std::vector<Functional> linear;
    for (const MeshFunctional& functional : network.functionals) {
      if (functional.cells.empty()) linear.push_back(functional.terms);
    }
    if (linear.size() < network.functionals.size() || !can_condense(linear)) {
      direct = eliminate({});
      return;
    }
    std::vector<bool> is_free(network.places.size());
    for (const std::uint32_t node : network.free) is_free[node] = true;
    condensation.emplace(network.free, is_free, linear, eliminate);
    return;
  }
  std::vector<double> conductances(network.edges.size());
  for (std::size_t k = 0; k < network.shares.size(); ++k)
    conductances[network.shares[k].edge] +=
        network.shares[k].weight * typical[k / network.edges_per_cell()];
  multigrid.emplace(network.dim, network.places, network.edges, conductances, network.free);
}

}  // namespace mobiq::pde
