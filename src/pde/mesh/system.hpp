// A problem on one mesh, apart from its coefficient: what a solver needs.
#pragma once

#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A number that the solution gives: the sum of all of these parts.
struct Functional {
  struct Value {
    std::size_t node;
    double weight;
  };
  struct Flow {
    std::size_t edge, from, to;
    double weight;
  };

  double constant = 0;
  std::vector<Value> values{};
  std::vector<Flow> flows{};
  /// Conductance times difference squared, over all edges.
  bool dissipation = false;
};

struct System {
  Grid grid;
  /// For each node.
  std::vector<double> load;
  /// For each node: the unknown's value if it is fixed, otherwise 0.
  std::vector<double> boundary;
  /// The unknown is u less this.
  double datum = 0;
  std::vector<Functional> functionals{};
};

}  // namespace mobiq::pde
