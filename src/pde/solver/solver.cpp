#include "pde/solver/solver.hpp"

#include "pde/limits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/solver/solver.cpp"
#include <hwy/foreach_target.h>

#include "pde/direct/condenser-inl.hpp"
#include "pde/solver/conjugate_gradients-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

inline Vec dissipation(const pde::Grid& grid, const Vec* conductances, const Vec* u) {
  Vec total = splat(0);
  const std::size_t nodes = grid.nodes();
  for (std::size_t axis = 0; axis < grid.dim; ++axis) {
    const Vec* const next = u + grid.stride(axis);
    for (std::size_t node = 0; node < nodes; ++node) {
      const Vec drop = u[node] - next[node];
      total += conductances[grid.edge(node, axis)] * drop * drop;
    }
  }
  return total;
}

inline Vec evaluate(const pde::Functional& functional, const pde::Grid& grid,
                    const Vec* conductances, const Vec* u) {
  Vec sum = functional.dissipation ? dissipation(grid, conductances, u) : splat(0);
  for (const auto [node, weight] : functional.values) sum += splat(weight) * u[node];
  for (const auto [edge, from, to, weight] : functional.flows)
    sum += splat(weight) * conductances[edge] * (u[from] - u[to]);
  return sum + splat(functional.constant);
}

/// The solver for one instruction set, with a sample in each lane. Where multigrid fails, it falls
/// back to Cholesky.
template <std::ptrdiff_t Dim>
class VectorSolver final : public pde::Solver {
 public:
  explicit VectorSolver(const pde::SolverPlan& plan)
      : plan_(plan),
        system_(plan.system),
        conductances_(on_nodes(system_.grid, Dim)),
        u_(on_nodes(system_.grid)) {
    for (std::size_t node = 0; node < system_.boundary.size(); ++node)
      u_.data()[node] = splat(system_.boundary[node]);
    if (plan.condensation) {
      condenser_ = std::make_unique<Condenser>(*plan.condensation);
      condenser_->set_load(system_.load.data());
    } else if (plan.halvings == 0) {
      direct_ = std::make_unique<Cholesky>(plan.coarsest);
    } else {
      iterative_ = std::make_unique<Iterative>(system_.grid, plan.halvings, plan.coarsest);
    }
  }

  std::optional<std::size_t> solve(const pde::SolverTask& task) override {
    for (std::size_t first = 0; first < task.count; first += lanes) {
      assemble<Dim>(system_.grid, task.coefficient + first, conductances_.data());
      if (condenser_) {
        condense(task.results + first);
        continue;
      }
      LaneFlags converged{};
      if (iterative_) {
        converged = iterative_->solve(conductances_.data(), system_.load.data(),
                                      task.contrasts + first, u_.data());
        write(task, first, {});
        const std::size_t failed = std::ranges::find(converged, false) - converged.begin();
        if (failed == lanes) continue;
        if (!prepare_fallback()) return std::min(first + failed, task.count - 1);
        fallbacks_ += std::ranges::count(converged, false);
      }
      direct_->solve(conductances_.data(), system_.load.data(), u_.data());
      write(task, first, converged);
    }
    return std::nullopt;
  }

  pde::SolverCounts counts() const override {
    return {iterative_ ? iterative_->cycles() : 0, fallbacks_};
  }

 private:
  // The interval never uses multigrid, so its type need only compile there.
  using Iterative = ConjugateGradients<std::max<std::ptrdiff_t>(Dim, 2)>;

  void condense(double* results) {
    condenser_->solve(conductances_.data(), system_.load.data(), u_.data());
    const std::vector<pde::Functional>& fixed_parts = plan_.condensation->fixed_parts;
    for (std::size_t k = 0; k < fixed_parts.size(); ++k) {
      const Vec rest = evaluate(fixed_parts[k], system_.grid, conductances_.data(), u_.data());
      store(condenser_->free_part(k) + rest, results + k * pde::block);
    }
  }

  bool prepare_fallback() {
    if (!direct_ && pde::cholesky_fits(Dim, system_.grid.cells))
      direct_ = std::make_unique<Cholesky>(*plan_.whole.get());
    return direct_ != nullptr;
  }

  void write(const pde::SolverTask& task, std::size_t first, const LaneFlags& written) const {
    const auto keep = mask_of(written);
    const Vec* const u = u_.data();
    double* to = task.results + first;
    for (const pde::Functional& functional : system_.functionals) {
      const Vec value = evaluate(functional, system_.grid, conductances_.data(), u);
      store(hn::IfThenElse(keep, load(to), value), to);
      to += pde::block;
    }
    for (std::size_t node = 0; task.solution != nullptr && node < system_.load.size(); ++node) {
      to = task.solution + node * pde::block + first;
      store(hn::IfThenElse(keep, load(to), u[node] + splat(system_.datum)), to);
    }
  }

  const pde::SolverPlan& plan_;
  const pde::System& system_;
  Vectors conductances_, u_;
  std::unique_ptr<Condenser> condenser_;
  std::unique_ptr<Iterative> iterative_;
  std::unique_ptr<Cholesky> direct_;
  std::size_t fallbacks_ = 0;
};

std::unique_ptr<pde::Solver> make_vector_solver(const pde::SolverPlan& plan) {
  if (plan.system.grid.dim == 1) return std::make_unique<VectorSolver<1>>(plan);
  if (plan.system.grid.dim == 2) return std::make_unique<VectorSolver<2>>(plan);
  return std::make_unique<VectorSolver<3>>(plan);
}

std::size_t vector_lanes() { return lanes; }

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(make_vector_solver);
HWY_EXPORT(vector_lanes);

std::unique_ptr<pde::Solver> pde::make_solver(const SolverPlan& plan) {
  return HWY_DYNAMIC_DISPATCH(make_vector_solver)(plan);
}

std::size_t pde::solver_lanes() { return HWY_DYNAMIC_DISPATCH(vector_lanes)(); }

}  // namespace mobiq
#endif
