// Solves a system of linear elements for blocks of samples, with SIMD across the samples.
#pragma once

#include "pde/graph_solver/aggregation.hpp"
#include "pde/solver/solver.hpp"

namespace mobiq::pde {

/// A number computed from a solution on a mesh.
struct MeshFunctional {
  Functional terms{};
  /// It adds weight × load[node] for these.
  std::vector<Functional::Value> loads{};
  /// It adds the energy of these cells.
  std::vector<std::uint32_t> cells{};
};

/// The stiffness matrix of a mesh as a network. An edge opposite an obtuse angle conducts
/// negatively.
struct MeshNetwork {
  /// An edge gains `weight` times the coefficient of a cell.
  struct Share {
    std::uint32_t edge;
    double weight;
  };

  std::size_t dim = 2;
  std::vector<Point> places{};
  std::vector<EdgeEnds> edges{};
  /// Those of each cell in turn.
  std::vector<Share> shares{};
  /// Both are in rising order.
  std::vector<std::uint32_t> free{}, fixed{};
  std::vector<MeshFunctional> functionals{};

  std::size_t edges_per_cell() const { return dim == 2 ? 3 : 6; }
  std::size_t cells() const { return shares.size() / edges_per_cell(); }
};

/// Never condensation, which the plan takes in place of Cholesky where it can.
Method faster_mesh_method(std::size_t dim, double nodes);
/// The time of one solve, in the units of `Model::cost`.
double mesh_solver_cost(std::size_t dim, double nodes);
/// About what one thread needs.
double mesh_solver_bytes(std::size_t dim, double nodes);

/// All threads share it.
struct MeshSolverPlan {
  /// `typical` is a coefficient for each cell, by which multigrid joins nodes.
  MeshSolverPlan(MeshNetwork mesh_network, const std::vector<double>& typical, Method method);

  MeshNetwork network;
  /// There is one of these three.
  std::optional<Condensation> condensation;
  std::optional<Elimination> direct;
  std::optional<Aggregation> multigrid;
};

/// Each array has a block for each of its items. Only the first `count` samples matter.
struct MeshSolverTask {
  std::size_t count;
  /// On the cells, on the nodes, and on the fixed nodes.
  const double *coefficient, *load, *boundary;
  /// For each functional.
  double* results;
};

class MeshSolver {
 public:
  virtual ~MeshSolver() = default;
  /// Returns the index of a sample on which multigrid has failed, if there is one.
  [[nodiscard]] virtual std::optional<std::size_t> solve(const MeshSolverTask& task) = 0;
};

/// `plan` must outlive it.
std::unique_ptr<MeshSolver> make_mesh_solver(const MeshSolverPlan& plan);

}  // namespace mobiq::pde
