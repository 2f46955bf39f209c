// Solves a system for blocks of coefficients, with SIMD across the samples.
#pragma once

#include <memory>
#include <optional>

#include "pde/direct/condensation.hpp"
#include "pde/mesh/system.hpp"
#include "pde/solver/lazy.hpp"

namespace mobiq::pde {

/// Condensation is Cholesky for a few linear functionals, without the solution.
enum class Method { condensation, cholesky, multigrid };

/// Chooses by the problem alone, so that the bits do not depend on the machine.
Method faster_method(std::size_t dim, std::size_t cells, bool needs_solution);

/// A system with the symbolic factorisations for solving it. All threads share it.
struct SolverPlan {
  /// Multigrid needs two or three dimensions, and four cells a side. Without a method, it takes
  /// the faster.
  SolverPlan(System problem, bool with_field, std::optional<Method> method);

  System system;
  /// If there is one, the members below are not used.
  std::optional<Condensation> condensation;
  /// How often multigrid halves the mesh; 0 for Cholesky.
  std::size_t halvings = 0;
  /// The factorisation of the mesh after those halvings.
  Elimination coarsest;
  /// The factorisation of the whole mesh, made only if multigrid fails on a sample.
  Lazy<Elimination> whole;
};

/// The input and output arrays for one block. Only the first `count` samples matter, but the others
/// must be solvable too.
struct SolverTask {
  std::size_t count;
  /// The coefficient on the cells, with a ring of zeros around them.
  const double* coefficient;
  /// The ratio of each coefficient's extremes.
  const double* contrasts;
  /// A value for each functional.
  double* results;
  /// u at the nodes, unless this is null.
  double* solution;
};

/// The work that a solver has done so far.
struct SolverCounts {
  /// Multigrid cycles, each of which serves a vector of samples.
  std::size_t cycles = 0;
  /// Samples that went from multigrid to Cholesky.
  std::size_t fallbacks = 0;
};

/// Solves one system for block after block of coefficients. Each thread has its own.
class Solver {
 public:
  virtual ~Solver() = default;
  /// Returns nothing on success. If multigrid fails and the mesh is too large for Cholesky, it
  /// returns the index of such a sample.
  [[nodiscard]] virtual std::optional<std::size_t> solve(const SolverTask& task) = 0;
  virtual SolverCounts counts() const = 0;
};

/// `plan` must outlive it.
std::unique_ptr<Solver> make_solver(const SolverPlan& plan);

/// The samples in a vector on this CPU.
std::size_t solver_lanes();

/// The time of one solve, in the units of `Model::cost`. Condensation saves about a third of it on
/// every mesh, which would change no choice between levels.
double solver_cost(std::size_t dim, std::size_t cells);

}  // namespace mobiq::pde
