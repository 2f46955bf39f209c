// A problem on one mesh, apart from its coefficient: what a solver needs. The stiffness matrix is
// seen as an electrical network, in which each edge has a *conductance* that the coefficient gives.
#pragma once

#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A number computed from the solution: the sum of the constant, values, flows and dissipation.
struct Functional {
  /// The term weight × u[node].
  struct Value {
    std::size_t node;
    double weight;
  };
  /// The term weight × conductance[edge] × (u[from] - u[to]).
  struct Flow {
    std::size_t edge, from, to;
    double weight;
  };

  double constant = 0;
  std::vector<Value> values{};
  std::vector<Flow> flows{};
  /// Whether to add Σ conductance × (difference of u)² over all edges.
  bool dissipation = false;
};

/// The right-hand side and boundary values on a grid, and the functionals wanted of the solution.
struct System {
  Grid grid;
  /// For each node, the source's integral against its hat function.
  std::vector<double> load;
  /// For each node: the unknown's value if it is fixed, otherwise 0.
  std::vector<double> boundary;
  /// The solver's unknown is u - datum.
  double datum = 0;
  std::vector<Functional> functionals{};
};

}  // namespace mobiq::pde
