// Solves a system for blocks of coefficients, with SIMD across the samples.
#pragma once

#include <memory>
#include <optional>

#include "pde/mesh/system.hpp"
#include "pde/solver/elimination.hpp"
#include "pde/solver/lazy.hpp"

namespace mobiq::pde {

enum class Method { cholesky, multigrid };

/// By the mesh alone, so that bits do not depend on the machine.
Method faster_method(std::size_t dim, std::size_t cells);

/// What the threads share.
struct SolverPlan {
  /// Multigrid needs two or three dimensions, and four cells a side.
  SolverPlan(System problem, Method method);

  System system;
  /// 0 for Cholesky.
  std::size_t halvings = 0;
  Elimination coarsest;
  /// For the samples on which multigrid fails.
  Lazy<Elimination> whole;
};

/// Blocks, of which the first `count` samples matter. The others must be solvable too.
struct SolverTask {
  std::size_t count;
  /// On the cells, with a ring of zeros around them.
  const double* coefficient;
  /// The ratio of each coefficient's extremes.
  const double* contrasts;
  /// A value for each functional.
  double* results;
  /// u at the nodes, unless this is null.
  double* solution;
};

struct SolverCounts {
  /// Each serves a vector of samples.
  std::size_t cycles = 0;
  /// Samples that went from multigrid to Cholesky.
  std::size_t fallbacks = 0;
};

/// One for each thread.
class Solver {
 public:
  virtual ~Solver() = default;
  /// Returns a sample on which multigrid failed, if the mesh is too large for Cholesky.
  [[nodiscard]] virtual std::optional<std::size_t> solve(const SolverTask& task) = 0;
  virtual SolverCounts counts() const = 0;
};

/// `plan` must outlive it.
std::unique_ptr<Solver> make_solver(const SolverPlan& plan);

/// The samples in a vector on this CPU.
std::size_t solver_lanes();

/// For a sample, in the units of `Model::cost`.
double solver_cost(std::size_t dim, std::size_t cells);

}  // namespace mobiq::pde
